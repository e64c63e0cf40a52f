package dev.smvbeam.io.parquet;

import dev.smvbeam.io.base.internal.InputFiles;
import dev.smvbeam.io.parquet.internal.ParquetSource;
import dev.smvbeam.sdk.SmvInput;
import dev.smvbeam.sdk.internal.file.FileSet;
import dev.smvbeam.sdk.internal.file.FilesWithSchema;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.InputData;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An input from a Parquet file, a directory or a glob. The files bring their own schema.
 *
 * <pre>{@code
 * public class Orders extends SmvParquetFile {
 *   public String path() { return "orders.parquet"; }
 * }
 * }</pre>
 */
public abstract class SmvParquetFile extends SmvInput {
  protected SmvParquetFile() {}

  /** Relative to the connection's path, or without a connection to {@code smv.inputDir}. */
  public abstract String path();

  /**
   * The name of a further column that holds each row's file, as its path below the input's; null
   * for none.
   */
  public @Nullable String fileNameColumn() {
    return null;
  }

  @Override
  protected final InputData locate(Settings settings) {
    FileSet files = FileSet.match(settings.locate(path(), connectionName(), "input"));
    String fileNameColumn = fileNameColumn();
    Map<String, String> facts = files.facts(path());
    if (fileNameColumn != null) {
      facts.put(FilesWithSchema.FILE_NAME_FACT, fileNameColumn);
    }
    return InputData.of(
        files.path(),
        facts,
        files.bytes() * ParquetSource.EXPANSION,
        () -> ParquetSource.open(new InputFiles(files, fileNameColumn)));
  }
}
