package dev.smvbeam.runners.cli.internal.suggest;

import dev.smvbeam.schema.internal.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds columns that may be a key. Amounts and free text can be distinct by chance, and are not
 * offered.
 */
final class Keys {
  private static final int MOST_CANDIDATES = 3;
  private static final int COLUMNS_PAIRED = 10;
  private static final int LONGEST_CODE = 40;

  private Keys() {}

  /** The likeliest first: single columns, and then a pair. */
  static List<Candidate> among(List<ColumnSample> columns) {
    List<ColumnSample> parts =
        columns.stream()
            .filter(
                column -> column.isComplete() && identifies(column, column.equals(columns.get(0))))
            .sorted(Comparator.comparing(column -> !column.isNamedAsId()))
            .toList();
    Stream<List<String>> singles =
        parts.stream()
            .filter(ColumnSample::isDistinct)
            .limit(MOST_CANDIDATES - 1)
            .map(column -> List.of(column.name()));
    return Stream.concat(
            singles,
            pairs(
                parts.stream()
                    .filter(column -> !column.isDistinct())
                    .limit(COLUMNS_PAIRED)
                    .toList()))
        .limit(MOST_CANDIDATES)
        .map(Candidate::key)
        .toList();
  }

  private static boolean identifies(ColumnSample column, boolean isFirst) {
    return column.isText()
        ? column.isNamedAsId()
            || column.values().stream()
                .map(String.class::cast)
                .allMatch(
                    text ->
                        text.length() <= LONGEST_CODE
                            && !text.contains(" ")
                            && !text.matches("-?\\d+[.,]\\d+"))
        : column.type().kind() == Type.Kind.DATE
            || ((column.type().isIntegral() || column.type().isTemporal())
                && (isFirst || column.isNamedAsId()));
  }

  private static Stream<List<String>> pairs(List<ColumnSample> columns) {
    List<List<String>> found = new ArrayList<>();
    for (int second = 1; second < columns.size(); second++) {
      for (ColumnSample one : columns.subList(0, second)) {
        ColumnSample other = columns.get(second);
        Set<List<Object>> seen = new HashSet<>();
        if (IntStream.range(0, one.cells().size())
            .allMatch(
                row -> seen.add(Arrays.asList(one.cells().get(row), other.cells().get(row))))) {
          found.add(List.of(one.name(), other.name()));
        }
      }
    }
    return found.stream();
  }
}
