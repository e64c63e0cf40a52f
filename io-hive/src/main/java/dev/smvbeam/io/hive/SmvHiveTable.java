package dev.smvbeam.io.hive;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.io.hive.internal.HiveData;
import dev.smvbeam.io.hive.internal.HiveQuery;
import dev.smvbeam.io.hive.internal.TableId;
import dev.smvbeam.sdk.SmvInput;
import dev.smvbeam.sdk.internal.file.Hashes;
import dev.smvbeam.sdk.internal.settings.QuerySettings;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.verb.SqlQuery;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.Location;
import dev.smvbeam.sdk.spi.SqlEngine;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * An input from a Hive table. Its partitions and their files are part of its fingerprint, so new
 * data is noticed.
 *
 * <pre>{@code
 * public class Orders extends SmvHiveTable {
 *   public String tableName() { return "sales.orders"; }
 * }
 * }</pre>
 */
public abstract class SmvHiveTable extends SmvInput {
  /** As it was last located; null for a plain table. */
  private transient volatile @Nullable HiveQuery located;

  protected SmvHiveTable() {}

  /** {@code schema.name}; or a name in the connection's schema, or else in {@code default}. */
  public abstract String tableName();

  /**
   * A query over that table, and over any other tables and views. Partitions and columns that it
   * does not need stay unread.
   */
  public @Nullable String tableQuery() {
    return null;
  }

  /** Any further text whose change reruns the table's dependants. */
  public String instanceValHash() {
    return "";
  }

  /**
   * The dialect of {@link #tableQuery}, {@code standard} or {@code spark}. By default it is HiveQL,
   * which is Spark's, unless version 0.1.0 could run it.
   */
  public @Nullable String dialect() {
    return null;
  }

  @Override
  protected final InputData locate(Settings settings) {
    TableId id = TableId.of(settings, connectionName(), tableName());
    String text = tableQuery();
    InputData table = text == null ? HiveData.ofTable(id) : null;
    Map<String, String> facts =
        new TreeMap<>(Map.of("instanceValHash()", Hashes.of(instanceValHash())));
    if (table == null) {
      HiveQuery query =
          new HiveQuery(
              id,
              TableId.databaseOf(settings, connectionName()),
              bound(
                  text != null
                      ? text
                      : "select * from `" + id.database() + "`.`" + id.name() + "`"),
              dialect() == null);
      query.queries().forEach(one -> facts.putAll(new QuerySettings(settings).factsOf(one)));
      located = query;
      table = query;
    }
    facts.putAll(table.facts());
    return InputData.of(facts, table.bytes(), table::open);
  }

  private SqlEngine.Query bound(String text) {
    return boundQuery(
        text, "tableQuery()", requireNonNullElse(dialect(), QuerySettings.DIALECTS.get(0)));
  }

  /** A test gives the table's rows, and locates nothing. */
  @Override
  protected final @Nullable UnaryOperator<PCollection<Row>> derivation() {
    HiveQuery query = located;
    String text = tableQuery();
    return query != null
        ? query::apply
        : text == null
            ? null
            : rows ->
                SqlQuery.apply(
                    rows.getPipeline(),
                    text,
                    Map.of(tableName(), rows),
                    table ->
                        SqlEngine.load()
                            .plan(
                                dialect() == null
                                    ? HiveQuery.inItsDialect(bound(text), table)
                                    : bound(text),
                                table));
  }

  @Override
  protected final Location table(Settings settings) {
    return TableId.of(settings, connectionName(), tableName()).location();
  }
}
