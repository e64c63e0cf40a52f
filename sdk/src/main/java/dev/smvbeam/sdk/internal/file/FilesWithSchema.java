package dev.smvbeam.sdk.internal.file;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Data files and the text of their schema, if they have one. */
public final class FilesWithSchema {
  public static final String FILE_NAME_FACT = "column of file names";

  private final String label;
  private final FileSet files;
  private final SchemaFiles.@Nullable Text text;
  private final Supplier<SmvSchema> schema;
  private final @Nullable String fileNameColumn;

  private FilesWithSchema(
      String label,
      FileSet files,
      SchemaFiles.@Nullable Text text,
      Supplier<SmvSchema> schema,
      @Nullable String fileNameColumn) {
    this.label = label;
    this.files = files;
    this.text = text;
    this.schema = schema;
    this.fileNameColumn = fileNameColumn;
  }

  public static FilesWithSchema inline(String label, FileSet files, String schema) {
    return new FilesWithSchema(
        label,
        files,
        new SchemaFiles.Text(schema, "the inline schema"),
        () -> SmvSchema.parse(schema),
        null);
  }

  public static FilesWithSchema named(String label, FileSet files, String schemaPath) {
    SchemaFiles.Text text = SchemaFiles.require(List.of(schemaPath), files.path());
    return new FilesWithSchema(label, files, text, text::parse, null);
  }

  public static FilesWithSchema sibling(String label, FileSet files, List<String> candidates) {
    SchemaFiles.Text text = SchemaFiles.find(candidates);
    return new FilesWithSchema(
        label,
        files,
        text,
        () -> (text != null ? text : SchemaFiles.require(candidates, files.path())).parse(),
        null);
  }

  /**
   * For the plain transforms and the command, whose paths are relative to the working directory.
   */
  public static FilesWithSchema at(
      String path, @Nullable SmvSchema schema, @Nullable String schemaPath) {
    FileSet files = FileSet.match(Storage.absolute(path));
    if (schema != null) {
      return new FilesWithSchema(
          path,
          files,
          new SchemaFiles.Text(schema.toString(), "the given schema"),
          () -> schema,
          null);
    }
    return schemaPath != null
        ? named(path, files, Storage.absolute(schemaPath))
        : sibling(path, files, SchemaFiles.candidates(files));
  }

  public FilesWithSchema withFileNameColumn(@Nullable String name) {
    return new FilesWithSchema(label, files, text, schema, name);
  }

  public FileSet files() {
    return files;
  }

  public @Nullable String fileNameColumn() {
    return fileNameColumn;
  }

  public SchemaFiles.@Nullable Text schemaText() {
    return text;
  }

  /** The schema; an error that says where to put one if there is none. */
  public SmvSchema schema() {
    return schema.get();
  }

  /** Null if there is none. */
  public @Nullable SmvSchema statedSchema() {
    return text == null ? null : schema();
  }

  /** The input's data. {@code schema} is the schema's meaning, without comments and layout. */
  public InputData toInputData(String schema, Supplier<RowSource> open) {
    Map<String, String> facts = files.facts(label);
    facts.put("schema", Hashes.of(schema));
    if (fileNameColumn != null) {
      facts.put(FILE_NAME_FACT, fileNameColumn);
    }
    return InputData.of(files.path(), facts, DataFile.textSize(files.files()), open);
  }

  /**
   * All that a schema means, for {@link #toInputData}. Its text spells a missing date pattern as
   * the default.
   */
  public static String meaningOf(@Nullable SmvSchema schema) {
    return schema == null
        ? "null"
        : schema
            + schema.fields().stream()
                .filter(field -> field.type().statesDefaultPattern())
                .map(field -> "# " + field.name() + " states its pattern\n")
                .collect(joining());
  }
}
