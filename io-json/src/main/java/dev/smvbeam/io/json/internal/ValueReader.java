package dev.smvbeam.io.json.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.smvbeam.schema.internal.BeamTypes;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.schema.internal.codec.BadCell;
import dev.smvbeam.schema.internal.codec.CellCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JSON value at a parser as one of a type. Scalars go through the same codecs as cells of
 * CSV.
 */
final class ValueReader {
  private static final FileAttributes PLAIN = FileAttributes.of(Map.of());

  /** The codec and the text to which the latest result of {@link #scan} refers. */
  CellCodec codec;

  byte[] text = new byte[64];

  private final Type type;
  private final CellCodec ofStrings;

  /** A JSON number has no currency, and its mark is the point. */
  private final CellCodec ofNumbers;

  private final List<ValueReader> children;
  private final @Nullable Members members;
  private final @Nullable Schema structSchema;
  private int length;

  ValueReader(Type type, FileAttributes attributes, String path, Set<String> unknownKeys) {
    this.type = type;
    boolean isStruct = type.kind() == Type.Kind.STRUCT;
    codec = ofStrings = CellCodec.of(type.isNested() ? Type.STRING : type, attributes);
    ofNumbers =
        type.isNumeric()
            ? CellCodec.of(
                type.withoutFormats(),
                attributes.nullTexts.isEmpty()
                    ? PLAIN
                    : PLAIN.with(FileAttributes.NULL, String.join("\n", attributes.nullTexts)))
            : ofStrings;
    children =
        isStruct
            ? List.of()
            : type.children().stream()
                .map(child -> new ValueReader(child.type(), attributes, path, unknownKeys))
                .toList();
    members = isStruct ? new Members(type.children(), attributes, path, unknownKeys) : null;
    structSchema = isStruct ? BeamTypes.toSchema(type.children()) : null;
  }

  /** A value, null, or one of {@link CellCodec}'s marks. */
  @Nullable Object scan(JsonParser parser) throws IOException, Misfit {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_NULL) {
      return null;
    } else if (token.isStructStart() || type.isNested()) {
      return nested(parser, token);
    }
    encode(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
    codec = token == JsonToken.VALUE_STRING ? ofStrings : ofNumbers;
    Object value = length == 0 ? empty() : codec.scan(text, 0, length);
    return value instanceof BadCell bad ? retry(token, bad) : value;
  }

  private @Nullable Object read(JsonParser parser) throws IOException, Misfit {
    Object value = scan(parser);
    return codec.unmark(value, text);
  }

  private @Nullable Object empty() {
    return type.kind() == Type.Kind.STRING
        ? ""
        : type.kind() == Type.Kind.BINARY ? new byte[0] : null;
  }

  /** JSON has one kind of number, so 3.0 is a whole one. */
  private @Nullable Object retry(JsonToken token, BadCell bad) throws Misfit {
    String cell = new String(text, 0, length, UTF_8);
    if (token == JsonToken.VALUE_NUMBER_FLOAT
        && type.isIntegral()
        && cell.matches("-?[\\d.]{1,40}([eE][-+]?\\d\\d?)?")) {
      Object whole = codec.read(new BigDecimal(cell).stripTrailingZeros().toPlainString());
      if (!(whole instanceof BadCell)) {
        return whole;
      }
    }
    throw new Misfit(Messages.quote(cell) + " " + bad.problem(), cell);
  }

  private void encode(char[] characters, int offset, int count) throws Misfit {
    // The codecs read faster if they may load a whole word past the end.
    if (text.length < count + Long.BYTES) {
      text = new byte[2 * count + Long.BYTES];
    }
    int bits = 0;
    for (int i = 0; i < count; i++) {
      bits |= characters[offset + i];
      text[i] = (byte) characters[offset + i];
    }
    length = count;
    if (bits > 127) {
      String value = new String(characters, offset, count);
      if (bits >= Character.MIN_SURROGATE
          && value
              .codePoints()
              .anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        throw new Misfit("the text has half of a surrogate pair, which is no character", null);
      }
      byte[] bytes = value.getBytes(UTF_8);
      length = bytes.length;
      text = text.length < length ? bytes : text;
      System.arraycopy(bytes, 0, text, 0, length);
    }
  }

  private Object nested(JsonParser parser, JsonToken token) throws IOException, Misfit {
    if (type.kind() == Type.Kind.STRING) {
      ByteArrayOutputStream json = new ByteArrayOutputStream();
      JsonSyntax.copy(parser, json, Integer.MAX_VALUE);
      return json.toString(UTF_8);
    } else if (token == JsonToken.START_ARRAY && type.kind() == Type.Kind.ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        try {
          items.add(children.get(0).read(parser));
        } catch (Misfit misfit) {
          throw misfit.within("[" + items.size() + "]");
        }
      }
      return items;
    } else if (token == JsonToken.START_OBJECT
        && type.isNested()
        && type.kind() != Type.Kind.ARRAY) {
      return members != null ? struct(parser, members) : map(parser);
    }
    throw new Misfit(
        (token == JsonToken.START_ARRAY
                ? "an array"
                : token == JsonToken.START_OBJECT ? "an object" : Messages.quote(parser.getText()))
            + " is no "
            + Messages.shorten(type.label(), 60),
        null);
  }

  private Row struct(JsonParser parser, Members places) throws IOException, Misfit {
    @Nullable Object[] values = new Object[type.children().size()];
    places.start();
    for (int place = places.next(parser); place != Members.END; place = places.next(parser)) {
      try {
        values[place] = places.readers[place].read(parser);
      } catch (Misfit misfit) {
        throw misfit.within("." + Messages.printable(type.children().get(place).name()));
      }
    }
    return Row.withSchema(requireNonNull(structSchema)).attachValues(Arrays.asList(values));
  }

  private Map<Object, Object> map(JsonParser parser) throws IOException, Misfit {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      Object key =
          type.child(0).kind() == Type.Kind.STRING ? name : children.get(0).ofNumbers.read(name);
      if (key == null || key instanceof BadCell || map.containsKey(key)) {
        throw new Misfit(
            "the key "
                + Messages.quote(name)
                + " "
                + (key instanceof BadCell bad
                    ? bad.problem()
                    : key == null ? "is empty" : "stands twice"),
            null);
      }
      parser.nextToken();
      try {
        map.put(key, children.get(1).read(parser));
      } catch (Misfit misfit) {
        throw misfit.within("[" + Messages.quote(name) + "]");
      }
    }
    return map;
  }
}
