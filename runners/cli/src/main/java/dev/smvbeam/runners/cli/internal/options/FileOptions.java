package dev.smvbeam.runners.cli.internal.options;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.smvbeam.io.base.internal.InputFiles;
import dev.smvbeam.io.csv.internal.CsvDiscovery;
import dev.smvbeam.io.csv.internal.CsvSource;
import dev.smvbeam.io.excel.internal.ExcelSource;
import dev.smvbeam.io.frl.internal.CopybookDiscovery;
import dev.smvbeam.io.frl.internal.FrlSource;
import dev.smvbeam.io.json.internal.JsonDiscovery;
import dev.smvbeam.io.json.internal.JsonSource;
import dev.smvbeam.io.parquet.internal.ParquetDiscovery;
import dev.smvbeam.io.parquet.internal.ParquetSource;
import dev.smvbeam.io.xml.internal.RowElements;
import dev.smvbeam.io.xml.internal.XmlDiscovery;
import dev.smvbeam.io.xml.internal.XmlSource;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.schema.DiscoveredSchema;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.FileSet;
import dev.smvbeam.sdk.internal.file.FilesWithSchema;
import dev.smvbeam.sdk.internal.file.SchemaFiles;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a file outside any application. */
public final class FileOptions {
  @Option(
      names = "--format",
      order = 11,
      paramLabel = "NAME",
      description = "csv, frl, json, parquet, xlsx or xml (default: by the extension).")
  @Nullable String format;

  @Option(
      names = "--row-tag",
      order = 12,
      paramLabel = "NAME",
      description = "The XML element that is a row (default: the outermost that repeats).")
  @Nullable String rowTag;

  @Option(
      names = "--sheet",
      order = 13,
      paramLabel = "NAME",
      description = "The workbook's sheet (default: its only one).")
  @Nullable String sheet;

  private @Nullable String fileNameColumn;
  private final Set<String> pathsRead = new HashSet<>();

  /** {@code part} is the row tag of XML, or the sheet of a workbook. */
  public static FileOptions of(FileFormat format, @Nullable String part) {
    FileOptions options = new FileOptions();
    options.format = format.module;
    options.rowTag = format == FileFormat.XML ? part : null;
    options.sheet = format == FileFormat.XLSX ? part : null;
    return options;
  }

  public void addFileNameColumn(@Nullable String name) {
    fileNameColumn = name;
  }

  /** Without a schema, discovers one from {@code sample} rows. */
  public RowSource open(String path, @Nullable String schemaPath, long sample, Console console) {
    FilesWithSchema input = find(path, schemaPath);
    SchemaFiles.Text schema = input.schemaText();
    if (schema != null) {
      pathsRead.add(schema.origin());
    }
    return switch (formatOf(input, true)) {
      case PARQUET -> ParquetSource.open(InputFiles.of(input));
      case FRL -> InputFiles.of(input).open(input.schema(), FrlSource::of);
      case XML ->
          XmlSource.of(input, rowTag(input, XmlSource.statedSchema(input), console), sample);
      case JSON -> JsonSource.of(input, sample);
      case XLSX -> ExcelSource.of(input, sheet, sample);
      case CSV ->
          CsvSource.open(
              InputFiles.of(input),
              schema != null ? input.schema() : discovered(input, sample, console),
              false);
    };
  }

  private static SmvSchema discovered(FilesWithSchema input, long sample, Console console) {
    DiscoveredSchema discovered = CsvDiscovery.of(InputFiles.of(input), sample, null);
    // The reader itself names the folders that it passes over.
    List<String> notices =
        discovered.notices().stream().filter(notice -> !notice.endsWith(" are not read.")).toList();
    notices.forEach(console::notice);
    if (!notices.isEmpty()) {
      console.say(
          "The file has no schema, so one was discovered. To keep and edit it: smv discover FILE -o "
              + Storage.nameOf(SchemaFiles.candidates(input.files()).get(0)));
    }
    return discovered.schema();
  }

  public DiscoveredSchema discover(
      String path, long sample, @Nullable String encoding, Console console) {
    FilesWithSchema input = find(path, null);
    InputFiles files = InputFiles.of(input);
    return switch (formatOf(input, false)) {
      case PARQUET -> ParquetDiscovery.of(files);
      case FRL ->
          throw new SetupException(
              "The widths of a fixed-width file cannot be discovered. Name its COBOL copybook with --copybook, or write its schema with lines such as \"code: String # $4\".");
      case XML ->
          XmlDiscovery.of(
              files,
              rowTag(
                  input,
                  encoding == null
                      ? null
                      : SmvSchema.of(List.of(), Map.of(FileAttributes.ENCODING, encoding)),
                  console),
              sample,
              encoding);
      case JSON -> JsonDiscovery.of(files, sample, encoding);
      case XLSX -> ExcelSource.discover(files, sheet, sample);
      case CSV -> CsvDiscovery.of(files, sample, encoding);
    };
  }

  /** {@code path} names the data, if there is any. */
  public DiscoveredSchema fromCopybook(
      String copybook, @Nullable String path, @Nullable String encoding) {
    pathsRead.add(Storage.absolute(copybook));
    return CopybookDiscovery.of(
        Storage.absolute(copybook),
        path == null ? null : InputFiles.of(find(path, null)).files().get(0),
        encoding);
  }

  /** A file or a folder, with all that an input needs to read it. */
  public record Draft(
      FileSet files,
      FileFormat format,
      String schemaText,
      @Nullable String rowTag,
      @Nullable String sheet) {
    public SmvSchema schema() {
      return SmvSchema.parseFile(schemaText, "the schema of " + files.path());
    }
  }

  /** Takes the file's own schema, or else discovers one. */
  public Draft draft(String path, Console console) {
    FilesWithSchema input = find(path, null);
    FileSet files = input.files();
    if (files.isGlob() && files.files().size() != 1) {
      throw new SetupException(
          path
              + " matches several files. Name one, or their folder; the input's path() can be a glob later.");
    }
    FileFormat found = formatOf(input, true);
    SchemaFiles.Text stated = found == FileFormat.PARQUET ? null : input.schemaText();
    if (found == FileFormat.XML) {
      SmvSchema schema = XmlSource.statedSchema(input);
      rowTag = rowTag(input, schema, console);
      stated =
          schema == null
              ? null
              : new SchemaFiles.Text(DiscoveredSchema.of(schema, List.of()).toString(), path);
    }
    if (stated != null) {
      return new Draft(files, found, stated.content(), rowTag, sheet);
    }
    DiscoveredSchema discovered = discover(path, DiscoveredSchema.DEFAULT_SAMPLE, null, console);
    discovered.notices().forEach(console::notice);
    return new Draft(files, found, discovered.toString(), rowTag, sheet);
  }

  private FilesWithSchema find(String path, @Nullable String schemaPath) {
    FilesWithSchema input =
        FilesWithSchema.at(path, null, schemaPath).withFileNameColumn(fileNameColumn);
    input.files().files().forEach(file -> pathsRead.add(file.path()));
    return input;
  }

  /** Refuses to write over the data or its schema. */
  public void checkNotRead(String path, String option) {
    if (pathsRead.contains(Storage.absolute(path))) {
      throw new SetupException(
          option + " names " + path + ", which is being read. Choose another file.");
    }
  }

  private String rowTag(FilesWithSchema input, @Nullable SmvSchema stated, Console console) {
    if (rowTag != null) {
      return rowTag;
    }
    String guess =
        RowElements.guessRowTag(
            InputFiles.of(input).files().get(0),
            FileAttributes.of(stated == null ? Map.of() : stated.attributes()));
    console.notice(
        "Each element "
            + Messages.quote(guess)
            + " is read as a row. To name another, use --row-tag, or openXml(path, rowTag) in the shell.");
    return guess;
  }

  private FileFormat formatOf(FilesWithSchema input, boolean heedsSchema) {
    return format != null
        ? FileFormat.named(format)
        : rowTag != null ? FileFormat.XML : FileFormat.of(input, heedsSchema);
  }
}
