package dev.smvbeam.schema.internal;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Splits schema text into attributes and columns; {@link TypeParser} reads each column. */
public final class SchemaParser {
  public record Parsed(List<Field> fields, Map<String, String> attributes) {}

  private static final Pattern METADATA = Pattern.compile("@metadata\\s*=\\s*");
  private static final Pattern WIDTH =
      Pattern.compile(
          "(?i)\\$\\s*(\\d{1,9})(?:\\s+("
              + Stream.of(Usage.values()).map(Usage::word).collect(joining("|"))
              + "))?[\\s;]*$");

  private final boolean inline;
  private final Map<String, Field> fields = new LinkedHashMap<>();
  private final Map<String, String> attributes = new TreeMap<>();

  private SchemaParser(boolean inline) {
    this.inline = inline;
  }

  public static Parsed parseInline(String text) {
    return new SchemaParser(true).parse(text, "the inline schema");
  }

  public static Parsed parseFile(String text, String fileName) {
    return new SchemaParser(false).parse(text, fileName);
  }

  private Parsed parse(String text, String origin) {
    int lineNumber = 0;
    for (String line : (text.startsWith("\uFEFF") ? text.substring(1) : text).lines().toList()) {
      lineNumber++;
      int at = 0;
      while (at < line.length()) {
        try {
          at = entry(line, at);
        } catch (SetupException e) {
          throw new SetupException(
              "Cannot read %s, line %s (%s): %s"
                  .formatted(
                      origin,
                      lineNumber,
                      Messages.quote(line.substring(at).strip()),
                      e.getMessage()));
        }
      }
    }
    if (fields.isEmpty()) {
      throw new SetupException(
          "Cannot read " + origin + ": it has no columns. Add a line such as \"id: Long\".");
    }
    try {
      FileAttributes.of(attributes);
    } catch (SetupException e) {
      throw new SetupException("Cannot read " + origin + ": " + e.getMessage());
    }
    return new Parsed(List.copyOf(fields.values()), attributes);
  }

  /** Reads the entry at {@code from} and returns where the next one starts. */
  private int entry(String line, int from) {
    int start = skipSpaces(line, from);
    if (start == line.length() || startsComment(line, start)) {
      return nextEntry(line, start);
    }
    if (line.charAt(start) == ';') {
      return start + 1;
    }
    return line.charAt(start) == '@' ? attribute(line, start) : column(line, start);
  }

  private int attribute(String line, int start) {
    int equals = line.indexOf('=', start);
    if (equals < 0 || equals > endOfText(line, start)) {
      throw new SetupException("an attribute needs a value. Write it as \"@key = value\".");
    }
    String key = line.substring(start + 1, equals).strip();
    int valueStart = skipSpaces(line, equals + 1);
    // A known key needs a value, so its first character is text: "@delimiter = ;", "@null = #N/A".
    int literal = FileAttributes.KEYS.contains(key) && valueStart < line.length() ? 1 : 0;
    int end = endOfText(line, valueStart + literal);
    String value =
        (line.substring(valueStart, valueStart + literal)
                + withoutFinalSemicolon(line.substring(valueStart + literal, end)))
            .strip();
    FileAttributes.checkValue(key, value);
    attributes.merge(
        key,
        value,
        (earlier, later) ->
            key.equals(FileAttributes.NULL) && !earlier.equals(later)
                ? earlier + "\n" + later
                : later);
    return nextEntry(line, end);
  }

  private int column(String line, int start) {
    int end = endOfText(line, start);
    Matcher marker = METADATA.matcher(line).region(start, end);
    String declaration = line.substring(start, end);
    String metadata = "";
    while (metadata.isEmpty() && marker.find()) {
      if (isInsideName(line, start, marker.start())) {
        continue;
      }
      declaration = line.substring(start, marker.start());
      int jsonEnd = endOfJsonObject(line, marker.end());
      metadata = metadata(line.substring(marker.end(), jsonEnd));
      end = endOfText(line, jsonEnd);
      if (!withoutFinalSemicolon(line.substring(jsonEnd, end)).isBlank()) {
        throw new SetupException("text follows the metadata. Remove it, or start it with #.");
      }
    }
    int next = nextEntry(line, end);
    Field parsed = TypeParser.parseField(withoutFinalSemicolon(declaration));
    Matcher width = WIDTH.matcher(line).region(end, next);
    boolean hasWidth = width.find();
    Usage usage =
        hasWidth && width.group(2) != null
            ? Usage.valueOf(width.group(2).toUpperCase(Locale.ROOT).replace('-', '_'))
            : Usage.TEXT;
    add(
        new Field(
            parsed.name(),
            parsed.type(),
            metadata,
            hasWidth ? Integer.parseInt(width.group(1)) : 0,
            usage));
    return next;
  }

  private void add(Field field) {
    if (fields.putIfAbsent(field.name(), field) != null) {
      throw new SetupException(
          "the column " + Messages.quote(field.name()) + " is named twice. Rename one of the two.");
    }
    if (fields.size() > Type.MAX_COLUMNS) {
      throw new SetupException("a schema may have 20,000 columns at most. Split the table.");
    }
  }

  private static String metadata(String json) {
    try {
      Map<String, Object> entries = Json.parse(json).entries();
      return Json.write(entries);
    } catch (SmvException e) {
      throw new SetupException(
          "the metadata is " + e.getMessage() + ". Write it as @metadata={\"smvDesc\":\"text\"}.");
    }
  }

  private static boolean isInsideName(String line, int start, int at) {
    return line.charAt(start) == '`'
        && line.substring(start, at).chars().filter(c -> c == '`').count() % 2 == 1;
  }

  private static int endOfJsonObject(String line, int start) {
    int depth = 0;
    boolean inString = false;
    for (int i = start; i < line.length(); i++) {
      char c = line.charAt(i);
      if (inString && c == '\\') {
        i++;
      } else if (c == '"') {
        inString = !inString;
      } else if (!inString && c == '{') {
        depth++;
      } else if (!inString && c == '}' && --depth == 0) {
        return i + 1;
      }
    }
    throw new SetupException("the metadata does not end on its line. Close it with }.");
  }

  /** Where a comment starts or the entry ends, passing over names in backticks. */
  private int endOfText(String line, int from) {
    char previous = ',';
    for (int i = from; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '`' && ",[`".indexOf(previous) >= 0 && line.indexOf('`', i + 1) > 0) {
        i = line.indexOf('`', i + 1);
      } else if (startsComment(line, i) || (inline && c == ';')) {
        return i;
      }
      previous = Character.isWhitespace(c) ? previous : c;
    }
    return line.length();
  }

  private int nextEntry(String line, int from) {
    int semicolon = inline ? line.indexOf(';', from) : -1;
    return semicolon < 0 ? line.length() : semicolon + 1;
  }

  private static boolean startsComment(String line, int at) {
    return line.charAt(at) == '#' || line.startsWith("//", at);
  }

  private static int skipSpaces(String line, int from) {
    int at = from;
    while (at < line.length() && Character.isWhitespace(line.charAt(at))) {
      at++;
    }
    return at;
  }

  private static String withoutFinalSemicolon(String text) {
    String stripped = text.stripTrailing();
    return stripped.endsWith(";") ? stripped.substring(0, stripped.length() - 1) : stripped;
  }
}
