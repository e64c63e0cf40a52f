package dev.smvbeam.schema.internal;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.SetupException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes of a schema, checked and typed. Defaults are those of a schema file. */
public final class FileAttributes {
  public static final String HAS_HEADER = "has-header";
  public static final String DELIMITER = "delimiter";
  public static final String QUOTE = "quote-char";
  public static final String ESCAPE = "escape-char";
  public static final String QUOTED_EMPTY = "quoted-empty";
  public static final String COMMENT_PREFIX = "comment-prefix";
  public static final String HEADER_LINES = "header-lines";
  public static final String MISSING_COLUMNS = "missing-columns";
  public static final String ENCODING = "encoding";
  public static final String NULL = "null";
  public static final String DECIMAL_MARK = "decimal-mark";
  public static final String GROUPING_MARK = "grouping-mark";
  public static final String SKIP_LINES = "skip-lines";
  public static final String TRIM = "trim";
  public static final String PAD_SHORT_LINES = "pad-short-lines";
  public static final String LENIENT_DATES = "lenient-dates";
  public static final String MAX_RECORD_BYTES = "max-record-bytes";
  public static final String WIDTH_UNIT = "width-unit";
  public static final String RECORD_LENGTH = "record-length";
  public static final String HEADER_IN_EACH_FILE = "header-in-each-file";
  public static final String FORMULA_GUARD = "formula-guard";
  public static final String SMV_FORMAT = "smv-format";

  /** The version of the escapes in files that this SDK writes. */
  public static final int CURRENT_FORMAT = 1;

  public static final int DEFAULT_MAX_RECORD_BYTES = 16 << 20;

  static final List<String> KEYS =
      List.of(
          HAS_HEADER,
          DELIMITER,
          QUOTE,
          ESCAPE,
          QUOTED_EMPTY,
          COMMENT_PREFIX,
          HEADER_LINES,
          HEADER_IN_EACH_FILE,
          MISSING_COLUMNS,
          ENCODING,
          NULL,
          DECIMAL_MARK,
          GROUPING_MARK,
          SKIP_LINES,
          TRIM,
          PAD_SHORT_LINES,
          LENIENT_DATES,
          MAX_RECORD_BYTES,
          WIDTH_UNIT,
          RECORD_LENGTH,
          FORMULA_GUARD,
          SMV_FORMAT);

  /** The delimiter of aligned columns: any number of spaces. */
  public static final String SPACES = "spaces";

  private static final Pattern CHARACTER = Pattern.compile("(?s)\\\\[t0]|\\\\u\\p{XDigit}{4}|.");
  private static final int LARGEST_RECORD = 500 << 20;

  private final Map<String, String> values;

  public final boolean hasHeader;
  public final int headerLines;
  public final String delimiter;

  /** Whether several spaces are one delimiter. */
  public final boolean isAligned;

  /** NUL when cells are never quoted. */
  public final char quote;

  /** What protects a quote inside a quoted cell; NUL when the quote is doubled. */
  public final char escape;

  /** Whether two quotes with nothing between are the empty string, and not null. */
  public final boolean quotedEmptyIsText;

  /** Empty when there are no comments. */
  public final String commentPrefix;

  /** Whether a column that a file lacks is null there. */
  public final boolean allowsMissingColumns;

  public final @Nullable Charset encoding;

  /**
   * A schema may have several lines with this key. In a map of attributes, they are the lines of
   * one value.
   */
  public final List<String> nullTexts;

  public final char decimalMark;

  /** NUL when digits are not grouped. */
  public final char groupingMark;

  public final int skipLines;
  public final boolean trim;
  public final boolean padShortLines;
  public final boolean lenientDates;
  public final int maxRecordBytes;
  public final boolean widthInBytes;

  /** 0 when records end with a line break. */
  public final int recordLength;

  public final boolean headerInEachFile;
  public final boolean formulaGuard;

  /** Whether this SDK wrote the file: its escapes apply, and every line is meant. */
  public final boolean exact;

  private FileAttributes(Map<String, String> values) {
    this.values = values;
    hasHeader = flag(HAS_HEADER, true);
    headerLines = number(HEADER_LINES, 1, 1, 20);
    isAligned = SPACES.equals(values.get(DELIMITER));
    delimiter = isAligned ? " " : delimiter();
    quote = character(QUOTE, '"');
    escape = character(ESCAPE, quote) == quote ? '\0' : character(ESCAPE, quote);
    if (escape > 127 || Character.isLetterOrDigit(escape)) {
      throw invalid(ESCAPE, "Use a mark such as the backslash");
    }
    quotedEmptyIsText = choice(QUOTED_EMPTY, "null", "text").equals("text");
    commentPrefix = values.getOrDefault(COMMENT_PREFIX, "");
    if (!commentPrefix.matches("[!-~]*")) {
      throw invalid(COMMENT_PREFIX, "Use ASCII characters with no space, such as #");
    }
    allowsMissingColumns = choice(MISSING_COLUMNS, "error", "null").equals("null");
    encoding = charset();
    nullTexts = values.containsKey(NULL) ? List.of(values.get(NULL).split("\n", -1)) : List.of();
    decimalMark = choice(DECIMAL_MARK, ".", ",").charAt(0);
    groupingMark = character(GROUPING_MARK, '\0');
    skipLines = number(SKIP_LINES, 0, 0, Integer.MAX_VALUE);
    trim = flag(TRIM, false);
    padShortLines = flag(PAD_SHORT_LINES, false);
    lenientDates = flag(LENIENT_DATES, false);
    maxRecordBytes = number(MAX_RECORD_BYTES, DEFAULT_MAX_RECORD_BYTES, 1, LARGEST_RECORD);
    widthInBytes = choice(WIDTH_UNIT, "characters", "chars", "bytes").equals("bytes");
    recordLength = number(RECORD_LENGTH, 0, 1, LARGEST_RECORD);
    headerInEachFile = flag(HEADER_IN_EACH_FILE, false);
    formulaGuard = flag(FORMULA_GUARD, false);
    int format = number(SMV_FORMAT, 0, 1, Integer.MAX_VALUE);
    if (format > CURRENT_FORMAT) {
      throw invalid(SMV_FORMAT, "A newer release wrote this file; upgrade to read it");
    }
    exact = format > 0;
    if (Character.isLetterOrDigit(groupingMark)) {
      throw invalid(GROUPING_MARK, "Use a mark such as , . ' or the word space");
    }
  }

  public static FileAttributes of(Map<String, String> values) {
    FileAttributes attributes = new FileAttributes(values);
    if (attributes.delimiter.indexOf(attributes.quote) >= 0
        || attributes.delimiter.contains("\\")
        || attributes.quote == '\\') {
      throw new SetupException(
          "@delimiter, @quote-char and the backslash must all differ. Change one.");
    } else if (attributes.escape != 0
        && (attributes.quote == 0 || attributes.delimiter.indexOf(attributes.escape) >= 0)) {
      throw new SetupException(
          "@escape-char works inside quotes, so it needs a @quote-char and must differ from @delimiter. Change one.");
    }
    if (attributes.decimalMark == attributes.groupingMark) {
      throw new SetupException(
          "@decimal-mark and @grouping-mark are both "
              + attributes.decimalMark
              + ". For 1.234,5 set \"@decimal-mark = ,\" and \"@grouping-mark = .\".");
    }
    return attributes;
  }

  /** Checks one attribute by itself. Unknown keys pass. */
  public static void checkValue(String key, String value) {
    FileAttributes unused = new FileAttributes(Map.of(key, value));
  }

  /** A character as an attribute's value. */
  public static String spell(char c) {
    return switch (c) {
      case '\t' -> "\\t";
      case '\0' -> "\\0";
      case ';' -> "semicolon";
      case ' ' -> "space";
      default ->
          c <= ' ' || Character.isWhitespace(c) ? "\\u%04x".formatted((int) c) : String.valueOf(c);
    };
  }

  /** A delimiter as an attribute's value. */
  public static String spell(String delimiter) {
    return delimiter.length() == 1
        ? spell(delimiter.charAt(0))
        : delimiter
            .chars()
            .mapToObj(c -> ";#/".indexOf(c) >= 0 ? "\\u%04x".formatted(c) : spell((char) c))
            .collect(joining());
  }

  public boolean states(String key) {
    return values.containsKey(key);
  }

  public FileAttributes with(String key, String value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(key, value);
    return of(changed);
  }

  /** A notice for each unknown key that looks like a misspelt known one. */
  public List<String> misspellings() {
    List<String> notices = new ArrayList<>();
    for (String key : values.keySet()) {
      if (!KEYS.contains(key)) {
        Messages.nearest(key, KEYS)
            .ifPresent(
                known ->
                    notices.add(
                        "The attribute @" + key + " has no effect. Did you mean @" + known + "?"));
      }
    }
    return notices;
  }

  private boolean flag(String key, boolean otherwise) {
    return values.containsKey(key) ? choice(key, "true", "false").equals("true") : otherwise;
  }

  /** The value, which must be one of {@code allowed}; the first of them is the default. */
  private String choice(String key, String... allowed) {
    String value = values.getOrDefault(key, allowed[0]).toLowerCase(Locale.ROOT);
    if (!List.of(allowed).contains(value)) {
      throw invalid(key, "Use " + Stream.of(allowed).map(Messages::quote).collect(joining(" or ")));
    }
    return value;
  }

  private String delimiter() {
    String text = characters(DELIMITER, ",");
    if (text.isEmpty()
        || (text.length() > 1
            && (text.chars().anyMatch(Character::isLetterOrDigit)
                || text.chars().filter(c -> c > 127).distinct().count() > 1))) {
      throw invalid(
          DELIMITER,
          "Use one character, several marks such as ||, \\t, \\0, semicolon, space, spaces, or a code such as \\u0001");
    }
    return text;
  }

  private char character(String key, char otherwise) {
    String text = characters(key, String.valueOf(otherwise));
    if (text.length() != 1) {
      throw invalid(key, "Use one character, \\t, \\0, semicolon, or a code such as \\u0020");
    }
    return text.charAt(0);
  }

  private String characters(String key, String otherwise) {
    String value = values.getOrDefault(key, otherwise);
    String text =
        switch (value) {
          case "semicolon" -> ";";
          case "space" -> " ";
          default ->
              value.length() == 1
                  ? value
                  : CHARACTER
                      .matcher(value)
                      .results()
                      .map(found -> unescape(found.group()))
                      .collect(joining());
        };
    if (text.chars().anyMatch(c -> c == '\n' || c == '\r' || Character.isSurrogate((char) c))) {
      throw invalid(key, "Use a character that is not a line break");
    }
    return text;
  }

  private static String unescape(String spelt) {
    return switch (spelt) {
      case "\\t" -> "\t";
      case "\\0" -> "\0";
      default ->
          spelt.startsWith("\\u")
              ? String.valueOf((char) Integer.parseInt(spelt.substring(2), 16))
              : spelt;
    };
  }

  private int number(String key, int otherwise, int min, int max) {
    String value = values.get(key);
    if (value == null) {
      return otherwise;
    }
    long number = value.matches("\\d{1,10}") ? Long.parseLong(value) : -1;
    if (number < min || number > max) {
      throw invalid(key, "Use a whole number from " + min + " to " + max);
    }
    return (int) number;
  }

  private @Nullable Charset charset() {
    String name = values.get(ENCODING);
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw invalid(
          ENCODING, "Use a Java charset, such as UTF-8, windows-1252, UTF-16LE or IBM037");
    }
  }

  private SetupException invalid(String key, String remedy) {
    return new SetupException(
        "@"
            + key
            + " cannot be "
            + Messages.quote(values.getOrDefault(key, ""))
            + ". "
            + remedy
            + ".");
  }
}
