package dev.smvbeam.runners.cli.internal.suggest;

import dev.smvbeam.engine.internal.audit.ReadAudit;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.RowReader;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Chooses the rows to learn from: about two in three of those at the start of parts from all over
 * the data. The rest test what was learnt.
 */
final class LearningRows {
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_CELLS = 3_000_000;
  private static final int PARTS = 32;
  private static final int SMALLEST_PART = 1 << 20;

  private LearningRows() {}

  /** Of the first {@code width} columns. */
  static List<ColumnSample> of(Table table, int width) {
    RowType columns = RowType.of(table.rows().schema());
    List<ColumnSample> samples =
        columns.columns().stream()
            .limit(width)
            .map(column -> new ColumnSample(column.name(), column.type(), new ArrayList<>()))
            .toList();
    List<RowSource.Split> splits =
        table.rows().split(Math.max(SMALLEST_PART, table.rows().bytes() / PARTS));
    int parts = Math.min(PARTS, splits.size());
    int wanted = Math.min(MOST_ROWS, MOST_CELLS / Math.max(1, samples.size()));
    // Seeded, so that the same data gives the same rules.
    Random random = new Random(0);
    for (int part = 0; part < parts; part++) {
      int quota = wanted / (parts - part);
      try (RowReader reader =
          splits
              .get((int) ((long) part * splits.size() / parts))
              .open(Rows.allOf(columns.size()), new ReadAudit("", reject -> {}))) {
        for (Object[] row; quota > 0 && (row = reader.next()) != null; ) {
          if (random.nextInt(3) > 0) {
            quota--;
            wanted--;
            for (int i = 0; i < samples.size(); i++) {
              samples.get(i).cells().add(row[i]);
            }
          }
        }
      } catch (IOException e) {
        throw Storage.failure("read", table.name(), e);
      }
    }
    return samples;
  }
}
