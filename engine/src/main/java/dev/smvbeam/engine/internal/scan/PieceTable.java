package dev.smvbeam.engine.internal.scan;

import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.Slice;
import dev.smvbeam.plan.internal.node.Table;
import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.spi.DividedSource;
import dev.smvbeam.sdk.spi.SliceSplit;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some pieces of a source, as a plan knows them. */
public final class PieceTable extends ScannedTable {

  private final DividedSource source;

  private final SortedMap<Integer, Integer> slices;
  private final long taskBytes;

  PieceTable(
      String name,
      DividedSource source,
      RowType rowType,
      SortedMap<Integer, Integer> slices,
      long taskBytes) {
    super(name, source, rowType);
    this.source = source;

    this.slices = slices;
    this.taskBytes = taskBytes;
  }

  /**
   * {@code slices} has the slice of each piece to read, by its index. That becomes a last column.
   */
  public static PieceTable sliced(
      String name, DividedSource source, SortedMap<Integer, Integer> slices) {
    return new PieceTable(name, source, Slice.addedTo(RowType.of(source.schema())), slices, 0);
  }

  /** The same, read by tasks of this size even where smaller ones would be faster. */
  public PieceTable inTasksOf(long bytes) {
    return new PieceTable(name(), source, rowType(), slices, bytes);
  }

  @Override
  TableStatistics readStatistics() {
    return source.statistics(slices.keySet());
  }

  @Override
  public Table retain(Predicate<List<@Nullable Object>> test) {
    List<DividedSource.Piece> pieces = source.pieces();
    SortedMap<Integer, Integer> kept = new TreeMap<>(slices);
    kept.keySet().removeIf(piece -> !test.test(pieces.get(piece).values()));
    String share =
        Messages.number(partitionsAmong(kept))
            + " of "
            + Messages.count(partitionsAmong(slices), "partition");
    return new PieceTable(name() + " (" + share + ")", source, rowType(), kept, taskBytes);
  }

  private long partitionsAmong(SortedMap<Integer, Integer> some) {
    return some.keySet().stream()
        .map(source.pieces()::get)
        .map(DividedSource.Piece::values)
        .distinct()
        .count();
  }

  @Override
  public List<SplitGroup> groups(int parallelism) {
    long bytes =
        slices.keySet().stream()
            .map(source.pieces()::get)
            .mapToLong(DividedSource.Piece::bytes)
            .sum();
    long splitBytes = taskBytes > 0 ? taskBytes : SplitGroup.splitBytes(bytes, parallelism);
    List<SliceSplit> splits = new ArrayList<>(source.split(slices, splitBytes));
    // In a sliced run they would be kept with a slice, and outlive their cause.
    if (!Slice.isIn(rowType()) && !splits.isEmpty()) {
      splits.set(0, new SliceSplit(splits.get(0).split(), splits.get(0).runs(), source.notices()));
    }
    return SplitGroup.of(splits, splitBytes);
  }
}
