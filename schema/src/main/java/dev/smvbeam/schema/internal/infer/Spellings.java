package dev.smvbeam.schema.internal.infer;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Type;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The common ways to spell dates, numbers and null, which discovery and diagnosis try in order. */
public final class Spellings {
  /** A decimal mark and a grouping mark, as attribute values; the latter empty for none. */
  public record Marks(String decimal, String grouping) {
    public static final Marks PLAIN = new Marks(".", "");

    /** The attributes' lines, quoted, for a message. */
    String lines() {
      return equals(PLAIN)
          ? "no @decimal-mark or @grouping-mark"
          : attributes().entrySet().stream()
              .map(line -> "\"@" + line.getKey() + " = " + line.getValue() + "\"")
              .collect(joining(" and "));
    }

    /** The attributes that differ from the default. */
    public Map<String, String> attributes() {
      Map<String, String> attributes = new TreeMap<>();
      if (!decimal.equals(".")) {
        attributes.put(FileAttributes.DECIMAL_MARK, decimal);
      }
      if (!grouping.isEmpty()) {
        attributes.put(FileAttributes.GROUPING_MARK, grouping);
      }
      return attributes;
    }
  }

  public static final List<Marks> MARKS =
      List.of(
          Marks.PLAIN,
          new Marks(".", ","),
          new Marks(",", ""),
          new Marks(",", "."),
          new Marks(".", "space"),
          new Marks(",", "space"),
          new Marks(".", "'"));

  public static final List<String> NULLS =
      List.of(
          "NA", "N/A", "n/a", "#N/A", "NULL", "null", "Null", "\\N", "None", "none", "nan", "-",
          "--", ".", "?");

  private static final List<String> DATES =
      List.of(
          "yyyy-MM-dd",
          "MM/dd/yyyy",
          "dd/MM/yyyy",
          "MM-dd-yyyy",
          "dd-MM-yyyy",
          "dd.MM.yyyy",
          "yyyy/MM/dd",
          "yyyy.MM.dd",
          "MMM/dd/yyyy",
          "MMM-dd-yyyy",
          "dd-MMM-yyyy",
          "ddMMMyyyy",
          "dd MMM yyyy",
          "MMM dd, yyyy",
          "MMM dd yyyy",
          "yyyyMMdd",
          "MM/dd/yy",
          "dd/MM/yy",
          "dd.MM.yy",
          "dd-MMM-yy");
  private static final List<String> TIMES =
      List.of(" HH:mm:ss", " HH:mm:ss.S", " HH:mm", " h:mm:ss a", " h:mm a");
  private static final List<String> ISO_TIMES =
      List.of(
          "yyyy-MM-dd'T'HH:mm",
          "yyyy-MM-dd'T'HH:mm:ss.SX",
          "yyyy-MM-dd HH:mm:ss.SX",
          "yyyy-MM-dd'T'HH:mmX");

  static final List<Type> ISO =
      Stream.concat(
              Stream.of(Type.DATE, Type.TIMESTAMP),
              ISO_TIMES.stream().map(Type.TIMESTAMP::withFormat))
          .toList();

  private static final Pattern TOTAL =
      Pattern.compile("(?iu)\\s*(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal|合计)\\W*");

  private Spellings() {}

  /** Whether a cell is the label of a row of totals. */
  public static boolean isTotal(String cell) {
    return TOTAL.matcher(cell).matches();
  }

  public static List<Type> dates() {
    return DATES.stream().map(Type.DATE::withFormat).toList();
  }

  public static List<Type> timestamps() {
    Stream<String> combined =
        DATES.stream().flatMap(date -> TIMES.stream().map(time -> date + time));
    Stream<String> patterns =
        Stream.concat(
            Stream.of(Type.DEFAULT_TIMESTAMP_PATTERN), Stream.concat(combined, ISO_TIMES.stream()));
    return patterns
        .filter(pattern -> !pattern.equals("yyyy-MM-dd HH:mm:ss"))
        .map(Type.TIMESTAMP::withFormat)
        .distinct()
        .toList();
  }
}
