package dev.smvbeam.io.hive;

import dev.smvbeam.io.hive.internal.TableId;
import dev.smvbeam.io.hive.internal.WriteHive;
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
 * Writes the one dataset in {@code requiresDS()} to a Hive table. See {@link SmvHiveIO}.
 *
 * <pre>{@code
 * public class ZipTable extends SmvHiveOutputTable {
 *   public List<Class<? extends SmvDataset>> requiresDS() { return List.of(AmountByZip.class); }
 *   public String tableName() { return "reports.zips"; }
 *   public String writeMode() { return "overwrite"; }
 * }
 * }</pre>
 */
public abstract class SmvHiveOutputTable extends SmvWriter {
  protected SmvHiveOutputTable() {}

  /** {@code schema.name}; or a name in the connection's schema, or else in {@code default}. */
  public abstract String tableName();

  /**
   * {@code errorifexists}, which is the default, {@code append}, {@code overwrite} or {@code
   * ignore}; or {@code overwritePartitions}, which leaves the partitions that get no rows.
   */
  public String writeMode() {
    return WriteMode.DEFAULT;
  }

  /** The table's partition columns. By default there are none. */
  public List<String> partitionBy() {
    return List.of();
  }

  @Override
  protected final PTransform<PCollection<Row>, PDone> writer(Settings settings) {
    return new WriteHive(
        TableId.of(settings, connectionName(), tableName()),
        WriteMode.of(writeMode(), WriteMode.OVERWRITE_PARTITIONS),
        partitionBy());
  }

  @Override
  protected final Location table(Settings settings) {
    return TableId.of(settings, connectionName(), tableName()).location();
  }
}
