package dev.smvbeam.schema.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.smvbeam.schema.SmvException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * A parsed JSON object, and the writing of maps, lists and row values. It uses Jackson jr, because
 * loading Jackson's full data binding would double the command's start-up time.
 */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private static final JSON JACKSON =
      JSON.builder(FACTORY)
          .disable(JSON.Feature.USE_DEFERRED_MAPS, JSON.Feature.FAIL_ON_DUPLICATE_MAP_KEYS)
          .build();

  private final Map<String, Object> entries;

  private Json(Map<String, Object> entries) {
    this.entries = entries;
  }

  /** Parses an object. The exception's message completes "it is ...". */
  public static Json parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new SmvException("not a JSON object");
      }
      Json parsed = of(JACKSON.anyFrom(parser));
      if (parser.nextToken() != null) {
        throw new SmvException("followed by more text");
      }
      return parsed;
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e.toString();
      throw new SmvException(
          "not valid JSON (" + Messages.printable(Messages.shorten(cause, 120)) + ")", e);
    }
  }

  /** Views a value from {@link #entries} or {@link #list} as an object. */
  public static Json of(@Nullable Object value) {
    if (!(value instanceof Map<?, ?> map)) {
      throw new SmvException("missing a JSON object");
    }
    Map<String, Object> entries = new LinkedHashMap<>();
    map.forEach((key, entry) -> entries.put(String.valueOf(key), entry));
    return new Json(entries);
  }

  public Map<String, Object> entries() {
    return entries;
  }

  public boolean has(String key) {
    return entries.get(key) != null;
  }

  public String text(String key) {
    return get(key, String.class);
  }

  public String text(String key, String otherwise) {
    return entries.get(key) instanceof String text ? text : otherwise;
  }

  public @Nullable String textOrNull(String key) {
    return has(key) ? text(key) : null;
  }

  public long number(String key) {
    return get(key, Number.class).longValue();
  }

  public boolean flag(String key) {
    return get(key, Boolean.class);
  }

  public Json object(String key) {
    return of(get(key, Map.class));
  }

  public List<?> list(String key) {
    return has(key) ? get(key, List.class) : List.of();
  }

  public List<Json> objects(String key) {
    return list(key).stream().map(Json::of).toList();
  }

  public List<String> texts(String key) {
    return list(key).stream().map(String::valueOf).toList();
  }

  public Map<String, String> textMap(String key) {
    Map<String, String> texts = new LinkedHashMap<>();
    object(key).entries.forEach((name, value) -> texts.put(name, String.valueOf(value)));
    return texts;
  }

  private <T> T get(String key, Class<T> type) {
    Object value = entries.get(key);
    if (!type.isInstance(value)) {
      throw new SmvException("missing the entry \"" + key + "\"");
    }
    return type.cast(value);
  }

  /** An object in the order given, from keys alternating with values. */
  public static Map<String, Object> ordered(@Nullable Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
    }
    return object;
  }

  /** One line of JSON. Decimals, dates and binary values become strings. */
  public static String write(@Nullable Object value) {
    return write(value, null);
  }

  private static String write(@Nullable Object value, @Nullable PrettyPrinter layout) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      writeTo(out.setPrettyPrinter(layout), value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static String writeIndented(Object value) {
    return write(value, new DefaultPrettyPrinter()) + "\n";
  }

  /** A row as one JSON object, in the schema's order. */
  public static String writeRow(List<String> names, Object[] values) {
    return write(row(names, values));
  }

  /** What is written as an object with these names and values. It is cheaper than a map. */
  public static Object row(List<String> names, @Nullable Object... values) {
    return new NamedValues(names, Arrays.asList(values));
  }

  private record NamedValues(List<String> names, List<?> values) {}

  private static void writeTo(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof String text) {
      out.writeString(text);
    } else if (value == null
        || value instanceof Boolean
        || (value instanceof Number && !(value instanceof BigDecimal))) {
      out.writeObject(value);
    } else if (value instanceof NamedValues row) {
      out.writeStartObject();
      for (int i = 0; i < row.values.size(); i++) {
        out.writeFieldName(row.names.get(i));
        writeTo(out, row.values.get(i));
      }
      out.writeEndObject();
    } else if (value instanceof Json json) {
      writeTo(out, json.entries);
    } else if (value instanceof Row row) {
      writeTo(
          out,
          new NamedValues(
              row.getSchema().getFieldNames(),
              IntStream.range(0, row.getFieldCount()).<Object>mapToObj(row::getValue).toList()));
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(ValueText.of(entry.getKey()));
        writeTo(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        writeTo(out, item);
      }
      out.writeEndArray();
    } else {
      out.writeString(ValueText.of(value));
    }
  }
}
