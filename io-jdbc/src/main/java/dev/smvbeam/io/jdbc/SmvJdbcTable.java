package dev.smvbeam.io.jdbc;

import dev.smvbeam.io.jdbc.internal.Login;
import dev.smvbeam.io.jdbc.internal.Selection;
import dev.smvbeam.io.jdbc.internal.TableData;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.sdk.SmvInput;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.Location;
import org.jspecify.annotations.Nullable;

/**
 * An input from a database table or query, through a {@code jdbc} connection or else {@code
 * smv.jdbc.url}.
 *
 * <p>A table's changes are seen only through {@link #changeQuery}. Without one, its dependants stay
 * cached until {@link #version} or {@link #instanceValHash} changes.
 *
 * <pre>{@code
 * public class Orders extends SmvJdbcTable {
 *   public String connectionName() { return "shop"; }
 *   public String tableName() { return "orders"; }
 *   public String changeQuery() { return "select max(updated_at), count(*) from orders"; }
 * }
 * }</pre>
 */
public abstract class SmvJdbcTable extends SmvInput {
  protected SmvJdbcTable() {}

  /**
   * A name, {@code schema.name}, or a subquery with an alias. Override this or {@link #tableQuery}.
   */
  public @Nullable String tableName() {
    return null;
  }

  /** A query in the database's own SQL, which is then read instead of the table. */
  public @Nullable String tableQuery() {
    return null;
  }

  /**
   * A query whose answer changes with the data, such as {@code select max(updated_at), count(*)
   * from orders}.
   */
  public @Nullable String changeQuery() {
    return null;
  }

  /** Any text that changes with the data, such as the day of the last load. */
  public String instanceValHash() {
    return "";
  }

  /** A number, date or timestamp column by whose ranges the table is read in parallel. */
  public @Nullable String splitColumn() {
    return null;
  }

  public int splitCount() {
    return 8;
  }

  @Override
  protected final InputData locate(Settings settings) {
    String query = tableQuery();
    String table = query != null ? Selection.subquery(query) : tableName();
    if (table == null) {
      throw new SetupException("It names no table. Override tableName() or tableQuery().");
    }
    return new TableData(
        new Selection(Login.of(settings, connectionName()), table, splitColumn(), splitCount()),
        changeQuery(),
        instanceValHash());
  }

  @Override
  protected final Location table(Settings settings) {
    return new Location(
        Login.of(settings, connectionName()).toString(),
        tableQuery() != null ? fqn() : String.valueOf(tableName()));
  }
}
