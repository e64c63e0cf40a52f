package dev.smvbeam.io.base.internal.table;

import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.schema.internal.infer.ColumnGuess;
import dev.smvbeam.schema.internal.infer.SchemaDraft;
import dev.smvbeam.sdk.internal.file.DataFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The union of the columns of a folder's files, and how the files differ. */
final class FolderColumns {
  private final SchemaDraft draft;
  private final List<String> names = new ArrayList<>();
  private final List<ColumnGuess> guesses = new ArrayList<>();
  private final BitSet headed = new BitSet();
  private final Map<List<String>, List<Integer>> columnsByHeader = new HashMap<>();
  private final Map<List<Integer>, List<String>> filesByColumns = new LinkedHashMap<>();
  private final Map<Integer, Type.Kind> kinds = new HashMap<>();
  private final Map<Integer, String> widenings = new TreeMap<>();

  FolderColumns(SchemaDraft draft) {
    this.draft = draft;
  }

  /**
   * The guesses for the cells of a file with these headings. Headings that are new become columns.
   */
  ColumnTypes bind(DataFile file, List<String> headings) {
    List<Integer> columns = columnsByHeader.computeIfAbsent(headings, this::columnsOf);
    filesByColumns.computeIfAbsent(columns, unused -> new ArrayList<>()).add(file.name());
    return new ColumnTypes(columns.stream().map(guesses::get).toList());
  }

  private List<Integer> columnsOf(List<String> headings) {
    List<Integer> places = HeaderNames.locate(names, headings);
    Map<Integer, Integer> columnAt = new HashMap<>();
    IntStream.range(0, places.size()).forEach(column -> columnAt.put(places.get(column), column));
    List<String> fresh = ColumnNames.of(headings);
    Set<String> taken =
        names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    List<Integer> columns = new ArrayList<>();
    for (int cell = 0; cell < headings.size(); cell++) {
      columns.add(columnAt.getOrDefault(cell, names.size()));
      if (!columnAt.containsKey(cell)) {
        String name = fresh.get(cell);
        for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
          name = fresh.get(cell) + "_" + number;
        }
        headed.set(names.size(), !headings.get(cell).isBlank());
        names.add(name);
        guesses.add(draft.newColumn());
      }
    }
    return columns;
  }

  boolean sharesName(List<String> headings) {
    return Collections.max(HeaderNames.locate(names, headings)) >= 0;
  }

  boolean hasTypes() {
    return guesses.stream().anyMatch(ColumnGuess::isTyped);
  }

  /** Notes the columns that the file just sampled has made wider. */
  void finish(DataFile file) {
    for (int column = 0; column < guesses.size(); column++) {
      Type.Kind now = guesses.get(column).kindSoFar();
      Type.Kind before = now == null ? null : kinds.put(column, now);
      if (before != null && before != now) {
        widenings.put(
            column,
            "The column "
                + names.get(column)
                + " has values in "
                + file.name()
                + " that do not fit "
                + before.spelling
                + ", which is its type in the files before that.");
      }
    }
  }

  /** The columns, less those that {@code isPadding} and that have neither a heading nor a value. */
  List<Field> fields(IntPredicate isPadding) {
    List<Integer> kept =
        IntStream.range(0, names.size())
            .filter(
                column ->
                    headed.get(column) || !guesses.get(column).isEmpty() || !isPadding.test(column))
            .boxed()
            .toList();
    Map<String, List<String>> differences = new LinkedHashMap<>();
    filesByColumns.forEach(
        (columns, files) -> {
          Set<Integer> own = new HashSet<>(columns);
          List<String> lacking =
              kept.stream().filter(column -> !own.contains(column)).map(names::get).toList();
          if (!lacking.isEmpty()) {
            draft.set(FileAttributes.MISSING_COLUMNS, "null");
            differences
                .computeIfAbsent(
                    "there is no column "
                        + Messages.list(lacking)
                        + ", so its rows have null there",
                    unused -> new ArrayList<>())
                .addAll(files);
          } else if (!columns.stream().sorted().toList().equals(columns)) {
            differences
                .computeIfAbsent(
                    "the columns are in another order, and are matched by name",
                    unused -> new ArrayList<>())
                .addAll(files);
          }
        });
    differences.forEach(
        (difference, files) -> draft.doubt("In " + Messages.list(files) + ", " + difference + "."));
    widenings.values().forEach(draft::doubt);
    return kept.stream()
        .map(
            column ->
                draft
                    .field(names.get(column), guesses.get(column))
                    .withDescription(guesses.get(column).example()))
        .toList();
  }

  /** Whether the column, and all after it, have neither a heading nor a value. */
  boolean isTrailing(int column) {
    return column > 0
        && IntStream.range(column, names.size())
            .allMatch(later -> !headed.get(later) && guesses.get(later).isEmpty());
  }

  int size() {
    return names.size();
  }
}
