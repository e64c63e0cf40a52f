package dev.smvbeam.io.jdbc;

import dev.smvbeam.io.jdbc.internal.Login;
import dev.smvbeam.io.jdbc.internal.WriteTable;
import dev.smvbeam.sdk.SmvWriter;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.settings.WriteMode;
import dev.smvbeam.sdk.spi.Location;
import java.util.List;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.Row;

/**
 * Writes the one dataset in {@code requiresDS()} to a database table. See {@link SmvJdbcIO}.
 *
 * <pre>{@code
 * public class ZipTable extends SmvJdbcOutputTable {
 *   public List<Class<? extends SmvDataset>> requiresDS() { return List.of(AmountByZip.class); }
 *   public String connectionName() { return "shop"; }
 *   public String tableName() { return "zips"; }
 *   public String writeMode() { return "overwrite"; }
 * }
 * }</pre>
 */
public abstract class SmvJdbcOutputTable extends SmvWriter {
  protected SmvJdbcOutputTable() {}

  /** A name, or {@code schema.name}. */
  public abstract String tableName();

  /**
   * {@code errorifexists}, which is the default, {@code append}, {@code overwrite}, {@code ignore}
   * or {@code merge}.
   */
  public String writeMode() {
    return WriteMode.DEFAULT;
  }

  /**
   * For the mode {@code merge}: a row of the table with the same values in these columns is
   * updated, and any other row is inserted.
   */
  public List<String> mergeKey() {
    return List.of();
  }

  @Override
  protected final PTransform<PCollection<Row>, PDone> writer(Settings settings) {
    return new WriteTable(
        Login.of(settings, connectionName()),
        tableName(),
        WriteMode.of(writeMode(), WriteMode.MERGE),
        mergeKey());
  }

  @Override
  protected final Location table(Settings settings) {
    return new Location(Login.of(settings, connectionName()).toString(), tableName());
  }
}
