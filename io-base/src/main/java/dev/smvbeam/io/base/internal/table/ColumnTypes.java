package dev.smvbeam.io.base.internal.table;

import dev.smvbeam.schema.internal.infer.ColumnGuess;
import dev.smvbeam.schema.internal.infer.SchemaDraft;
import dev.smvbeam.schema.internal.infer.Spellings;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The guesses for a file's columns, in the order of its cells, and whether a record is like the
 * rest.
 */
record ColumnTypes(List<ColumnGuess> columns) {

  /** From the rows below {@code first}, up to one that may be a second header. */
  static ColumnTypes of(TextRecord first, List<TextRecord> rows) {
    SchemaDraft draft = new SchemaDraft();
    ColumnTypes types =
        new ColumnTypes(Stream.generate(draft::newColumn).limit(first.cells().size()).toList());
    for (TextRecord row : rows) {
      if (row.looksLikeHeadings() && types.isForeign(row)) {
        break;
      } else if (row.width() <= first.cells().size()
          && !isTotal(row)
          && !StrayHeaders.plain(row.cells()).equals(StrayHeaders.plain(first.cells()))) {
        types.add(row);
      }
    }
    return types;
  }

  static boolean isTotal(TextRecord record) {
    return record.cells().stream().anyMatch(Spellings::isTotal);
  }

  /** A line of one cell among wider ones is a remark, and says nothing of the first column. */
  void add(TextRecord record) {
    if (record.cells().size() > 1 || columns.size() <= 2) {
      for (int i = 0; i < Math.min(columns.size(), record.cells().size()); i++) {
        columns.get(i).add(record.cells().get(i));
      }
    }
  }

  private IntStream typedPlaces(TextRecord record) {
    return IntStream.range(0, Math.min(columns.size(), record.cells().size()))
        .filter(
            i ->
                columns.get(i).isTyped()
                    && !record.cells().get(i).isBlank()
                    && !Spellings.NULLS.contains(record.cells().get(i).strip()));
  }

  List<String> cellsInTypedColumns(TextRecord record) {
    return typedPlaces(record).mapToObj(record.cells()::get).toList();
  }

  /** For each of the record's values in a typed column, whether it is like the others there. */
  private List<Boolean> likenesses(TextRecord record) {
    return typedPlaces(record)
        .mapToObj(i -> columns.get(i).resembles(record.cells().get(i)))
        .toList();
  }

  boolean isForeign(TextRecord record) {
    List<Boolean> likenesses = likenesses(record);
    return likenesses.contains(false) && !likenesses.contains(true);
  }

  boolean resemblesData(TextRecord record) {
    List<Boolean> likenesses = likenesses(record);
    List<Integer> years =
        record.cells().stream()
            .filter(cell -> cell.matches("(19|20)\\d\\d"))
            .map(Integer::valueOf)
            .toList();
    boolean headsYears =
        years.size() > 1
            && years.size() == likenesses.size()
            && IntStream.range(1, years.size())
                .allMatch(i -> Math.abs(years.get(i) - years.get(i - 1)) == 1);
    return likenesses.contains(true) && !likenesses.contains(false) && !headsYears;
  }
}
