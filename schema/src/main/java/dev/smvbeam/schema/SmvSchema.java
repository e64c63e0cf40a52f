package dev.smvbeam.schema;

import com.google.auto.value.AutoValue;
import dev.smvbeam.schema.internal.BeamTypes;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.SchemaParser;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.schemas.Schema;

/**
 * The content of a {@code .schema} file: typed columns, and attributes that describe the data file.
 *
 * <pre>{@code
 * Schema beam = SmvSchema.parse("zip: String; amt: Decimal[9,2]; day: Date[dd/MM/yyyy]").toBeam();
 * String text = SmvSchema.of(beam).toString();
 * }</pre>
 *
 * <p>Attributes, date patterns and null markers say how a file spells its values. They are not part
 * of the Beam schema, so rows from differently spelled files have equal schemas.
 */
@AutoValue
public abstract class SmvSchema implements Serializable {
  SmvSchema() {}

  /** Parses a schema written in code, where {@code ;} or a line break ends each entry. */
  public static SmvSchema parse(String text) {
    return from(SchemaParser.parseInline(text));
  }

  /** Parses the text of a schema file. Errors name {@code fileName} and the line. */
  public static SmvSchema parseFile(String text, String fileName) {
    return from(SchemaParser.parseFile(text, fileName));
  }

  private static SmvSchema from(SchemaParser.Parsed parsed) {
    return of(parsed.fields(), parsed.attributes());
  }

  /** Describes a Beam schema. Fails, naming the column, on a type that has no schema spelling. */
  public static SmvSchema of(Schema schema) {
    return of(BeamTypes.toPortableFields(schema), Map.of());
  }

  /** For file formats; not part of the supported API. */
  @Internal
  public static SmvSchema of(List<Field> fields, Map<String, String> attributes) {
    return new AutoValue_SmvSchema(
        List.copyOf(fields), Collections.unmodifiableMap(new TreeMap<>(attributes)));
  }

  /** For file formats; not part of the supported API. */
  @Internal
  public abstract List<Field> fields();

  /** The {@code @key = value} lines, sorted by key, unknown keys included. */
  public abstract Map<String, String> attributes();

  /** Returns a copy with {@code @key = value} set. */
  public SmvSchema withAttribute(String key, String value) {
    Map<String, String> changed = new TreeMap<>(attributes());
    changed.put(key, value);
    FileAttributes.checkValue(key, value);
    return of(fields(), changed);
  }

  /** The schema of the rows. Every field is nullable. */
  public Schema toBeam() {
    return BeamTypes.toSchema(fields());
  }

  /** The text of a {@code .schema} file that parses to an equal value. */
  @Override
  public final String toString() {
    return toText(Field::toLine);
  }

  String toText(Function<Field, String> line) {
    StringBuilder text = new StringBuilder();
    attributes()
        .forEach(
            (key, value) ->
                text.append(
                    "@"
                        + key
                        + " = "
                        + (key.equals(FileAttributes.NULL)
                            ? value.replace("\n", "\n@" + key + " = ")
                            : value)
                        + "\n"));
    fields().forEach(field -> text.append(line.apply(field)).append('\n'));
    return text.toString();
  }
}
