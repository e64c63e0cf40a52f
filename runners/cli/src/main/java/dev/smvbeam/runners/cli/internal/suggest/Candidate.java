package dev.smvbeam.runners.cli.internal.suggest;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.runners.cli.internal.JavaText;
import dev.smvbeam.sdk.Columns;
import dev.smvbeam.sdk.Rule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule that the rows to learn from obey, with the Java that makes it.
 *
 * @param evidence holds no text from the data, since it goes into a comment
 */
record Candidate(Rule rule, String code, String evidence) {
  private static final int LINE_WIDTH = 100;

  static Candidate key(List<String> columns) {
    return new Candidate(
        Rule.unique(columns.toArray(String[]::new)),
        "Rule.unique(" + literals(columns) + ")",
        columns.size() == 1 ? "No value repeats" : "No pair of values repeats");
  }

  static Candidate notTotal(String column, String label) {
    return new Candidate(
        Rule.of("not_a_total", Columns.col(column).ne(label)).allowNull(),
        "Rule.of(\"not_a_total\", Columns.col("
            + JavaText.literal(column)
            + ").ne("
            + JavaText.literal(label)
            + ")).allowNull()",
        "The last row holds totals, and is no data");
  }

  static Candidate required(String column) {
    return new Candidate(
        Rule.notNull(column),
        "Rule.notNull(" + JavaText.literal(column) + ")",
        "No value is missing");
  }

  static Candidate set(String column, List<String> values, String evidence) {
    return new Candidate(
        Rule.set(column, values).allowNull(),
        "Rule.set("
            + JavaText.literal(column)
            + ", java.util.List.of("
            + wrapped(values)
            + ")).allowNull()",
        evidence);
  }

  static Candidate format(String column, String regex, String evidence) {
    return new Candidate(
        Rule.format(column, regex).allowNull(),
        "Rule.format("
            + JavaText.literal(column)
            + ", "
            + JavaText.literal(regex)
            + ").allowNull()",
        evidence);
  }

  /** A bound is a Long, a Double or the text of a date. */
  static Candidate range(String column, Object lower, @Nullable Object upper, String evidence) {
    if (upper != null) {
      return new Candidate(
          Rule.bound(column, lower, upper).allowNull(),
          "Rule.bound("
              + JavaText.literal(column)
              + ", "
              + source(lower)
              + ", "
              + source(upper)
              + ").allowNull()",
          evidence);
    }
    return new Candidate(
        Rule.of(Columns.col(column).ge(lower)).allowNull(),
        "Rule.of(Columns.col("
            + JavaText.literal(column)
            + ").ge("
            + source(lower)
            + ")).allowNull()",
        evidence);
  }

  private static String source(Object bound) {
    return bound instanceof String text
        ? JavaText.literal(text)
        : bound instanceof Long whole && whole != whole.intValue() ? whole + "L" : bound.toString();
  }

  private static String literals(List<String> texts) {
    return texts.stream().map(JavaText::literal).collect(joining(", "));
  }

  private static String wrapped(List<String> values) {
    if (literals(values).length() <= LINE_WIDTH / 2) {
      return literals(values);
    }
    List<String> lines = new ArrayList<>();
    for (String value : values) {
      String literal = JavaText.literal(value);
      int last = lines.size() - 1;
      if (last >= 0 && lines.get(last).length() + literal.length() < LINE_WIDTH) {
        lines.set(last, lines.get(last) + ", " + literal);
      } else {
        lines.add("\n          " + literal);
      }
    }
    return String.join(",", lines);
  }
}
