package dev.smvbeam.runners.cli.internal.suggest;

import dev.smvbeam.engine.internal.audit.ReadAudit;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.schema.internal.infer.Spellings;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.RowReader;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The rows to learn from: about two in three of those at the start of parts from all over the data.
 * The rest test what was learnt.
 */
final class LearningRows {
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_CELLS = 3_000_000;
  private static final int PARTS = 32;
  private static final int SMALLEST_PART = 1 << 20;

  final List<ColumnSample> columns;

  /** Null unless a file ends with a row of totals. Such a row is not learnt from. */
  @Nullable Totals totals;

  /** Seeded, so that the same data gives the same rules. */
  private final Random random = new Random(0);

  /** The cell that marks a row of totals. */
  record Totals(String column, String label) {}

  /** Of the first {@code width} columns. */
  LearningRows(Table table, int width) {
    RowType all = RowType.of(table.rows().schema());
    columns =
        all.columns().stream()
            .limit(width)
            .map(column -> new ColumnSample(column.name(), column.type(), new ArrayList<>()))
            .toList();
    List<RowSource.Split> splits =
        table.rows().split(Math.max(SMALLEST_PART, table.rows().bytes() / PARTS));
    int parts = Math.min(PARTS, splits.size());
    int wanted = Math.min(MOST_ROWS, MOST_CELLS / Math.max(1, columns.size()));
    for (int part = 0; part < parts; part++) {
      try (RowReader reader =
          splits
              .get((int) ((long) part * splits.size() / parts))
              .open(Rows.allOf(all.size()), new ReadAudit("", reject -> {}))) {
        take(reader, size() + (wanted - size()) / (parts - part));
      } catch (IOException e) {
        throw Storage.failure("read", table.name(), e);
      }
    }
  }

  int size() {
    return columns.isEmpty() ? 0 : columns.get(0).cells().size();
  }

  private void take(RowReader reader, int until) throws IOException {
    for (Object[] row = reader.next(); row != null && size() < until; ) {
      Object[] next = reader.next();
      Totals found = next == null ? totalsIn(row) : null;
      if (found != null) {
        totals = found;
      } else if (random.nextInt(3) > 0) {
        for (int i = 0; i < columns.size(); i++) {
          columns.get(i).cells().add(row[i]);
        }
      }
      row = next;
    }
  }

  /** A label that other rows have too is a value like any other. */
  private @Nullable Totals totalsIn(Object[] row) {
    for (int i = 0; i < columns.size(); i++) {
      if (row[i] instanceof String label
          && Spellings.isTotal(label)
          && !columns.get(i).cells().contains(label)) {
        return new Totals(columns.get(i).name(), label);
      }
    }
    return null;
  }
}
