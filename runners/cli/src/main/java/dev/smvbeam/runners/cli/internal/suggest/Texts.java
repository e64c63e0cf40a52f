package dev.smvbeam.runners.cli.internal.suggest;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.internal.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns the set of a text column's values, or their format. Names and free text get neither. */
final class Texts {
  private static final int LARGEST_SET = 60;
  private static final int ROWS_PER_MEMBER = 5;
  private static final int LONGEST_MEMBER = 100;
  private static final int MOST_SHAPES = 3;
  private static final int LONGEST_CODE = 40;

  /** Dates, periods and serial numbers have such digits, and tomorrow brings new ones. */
  private static final Pattern NUMBERED = Pattern.compile("\\d{4}|\\d+[-/.]\\d+[-/.]\\d+");

  private static final Pattern RUN = Pattern.compile("[0-9]+|[A-Za-z]+| +|.", Pattern.DOTALL);
  private static final String EMAIL = "[^@\\s]+@[^@\\s]+\\.[^@\\s]+";

  private Texts() {}

  /** The strictest first. */
  static List<Candidate> of(ColumnSample column) {
    List<String> values = column.values().stream().map(String.class::cast).toList();
    return Stream.of(
            set(column, values),
            email(column, values),
            shapes(column, values),
            code(column, values))
        .filter(Objects::nonNull)
        .toList();
  }

  /** A value that was met only once suggests that there are others still to meet. */
  private static @Nullable Candidate set(ColumnSample column, List<String> values) {
    Map<String, Long> counts =
        values.stream()
            .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
    long rarest = Collections.min(counts.values());
    boolean isClosed =
        counts.size() <= LARGEST_SET
            && values.size() >= ROWS_PER_MEMBER * counts.size()
            && rarest > 1
            && counts.keySet().stream()
                .noneMatch(
                    value ->
                        value.length() > LONGEST_MEMBER
                            || NUMBERED.matcher(value).find()
                            || (column.isNamedAsId() && value.matches(".*\\d.*")));
    return isClosed
        ? Candidate.set(
            column.name(),
            List.copyOf(counts.keySet()),
            counts.size() == 1
                ? "There is only one value"
                : "There are "
                    + counts.size()
                    + " values, and the rarest is in "
                    + Messages.count(rarest, "row"))
        : null;
  }

  private static @Nullable Candidate email(ColumnSample column, List<String> values) {
    return values.stream().allMatch(Pattern.compile(EMAIL).asMatchPredicate())
        ? Candidate.format(column.name(), EMAIL, "All values are e-mail addresses")
        : null;
  }

  /** The same runs of digits, letters and marks, in the same order. */
  private static @Nullable Candidate shapes(ColumnSample column, List<String> values) {
    Map<List<String>, List<List<String>>> byShape = new LinkedHashMap<>();
    for (String value : values) {
      List<String> runs =
          value.length() > LONGEST_CODE
              ? List.of()
              : RUN.matcher(value).results().map(MatchResult::group).toList();
      byShape
          .computeIfAbsent(runs.stream().map(Texts::classOf).toList(), unused -> new ArrayList<>())
          .add(runs);
      if (runs.isEmpty() || byShape.size() > MOST_SHAPES) {
        return null;
      }
    }
    boolean isWords =
        values.stream().noneMatch(Pattern.compile("[0-9]").asPredicate())
            && values.stream().anyMatch(Pattern.compile("[a-z]|\\S \\S").asPredicate());
    if (isWords
        || byShape.values().stream().anyMatch(members -> members.size() < ROWS_PER_MEMBER)) {
      return null;
    }
    boolean isId = column.isDistinct() || column.isNamedAsId();
    return Candidate.format(
        column.name(),
        byShape.values().stream()
            .map(members -> regex(members, isId))
            .sorted()
            .collect(joining("|")),
        byShape.size() == 1
            ? "All values have one shape"
            : "The values have " + byShape.size() + " shapes");
  }

  private static String classOf(String run) {
    char first = run.charAt(0);
    return first >= '0' && first <= '9'
        ? "[0-9]"
        : run.matches("[A-Z]+")
            ? "[A-Z]"
            : run.matches("[a-z]+")
                ? "[a-z]"
                : run.matches("[A-Za-z]+")
                    ? "[A-Za-z]"
                    : first == ' ' ? " " : "\\^$.|?*+()[]{}".indexOf(first) >= 0 ? "\\" + run : run;
  }

  private static String regex(List<List<String>> members, boolean isId) {
    StringBuilder regex = new StringBuilder();
    for (int i = 0; i < members.get(0).size(); i++) {
      int place = i;
      List<String> runs = members.stream().map(member -> member.get(place)).toList();
      IntSummaryStatistics lengths =
          runs.stream().mapToInt(run -> run.codePointCount(0, run.length())).summaryStatistics();
      String kind = classOf(runs.get(0));
      // The last number of an id gains a digit one day, unless it is padded with zeros.
      boolean grows =
          isId
              && kind.equals("[0-9]")
              && i == members.get(0).size() - 1
              && runs.stream().noneMatch(run -> run.startsWith("0"));
      regex
          .append(kind)
          .append(
              lengths.getMin() < lengths.getMax() || (grows && lengths.getMin() == 1)
                  ? "+"
                  : grows
                      ? "{" + lengths.getMin() + ",}"
                      : lengths.getMin() == 1 ? "" : "{" + lengths.getMin() + "}");
    }
    return regex.toString();
  }

  /** Letters of one case and digits, in any order. */
  private static @Nullable Candidate code(ColumnSample column, List<String> values) {
    IntSummaryStatistics lengths = values.stream().mapToInt(String::length).summaryStatistics();
    String count =
        lengths.getMin() == lengths.getMax()
                && !values.stream().allMatch(value -> value.matches("[1-9]\\d*"))
            ? "{" + lengths.getMin() + "}"
            : "{" + lengths.getMin() + ",}";
    return Stream.of("[0-9A-Z]", "[0-9a-f]", "[0-9A-Z_-]", "[0-9a-f-]")
        .filter(
            kind ->
                lengths.getMax() <= LONGEST_CODE
                    && values.stream().allMatch(Pattern.compile(kind + "+").asMatchPredicate()))
        .findFirst()
        .map(
            kind ->
                Candidate.format(
                    column.name(),
                    kind + count,
                    "All values are codes of "
                        + (lengths.getMin() == lengths.getMax() ? "" : lengths.getMin() + " to ")
                        + Messages.count(lengths.getMax(), "character")))
        .orElse(null);
  }
}
