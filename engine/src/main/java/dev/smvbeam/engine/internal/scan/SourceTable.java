package dev.smvbeam.engine.internal.scan;

import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.Slice;
import dev.smvbeam.plan.internal.node.Table;
import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.sdk.spi.DividedSource;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A source, as a plan knows it. */
public final class SourceTable extends ScannedTable {

  public SourceTable(String name, RowSource source) {
    super(name, source, RowType.of(source.schema()));
  }

  @Override
  TableStatistics readStatistics() {
    return source().statistics();
  }

  @Override
  public Table retain(Predicate<List<@Nullable Object>> test) {
    if (!(source() instanceof DividedSource divided)) {
      return this;
    }
    SortedMap<Integer, Integer> all = new TreeMap<>();
    IntStream.range(0, divided.pieces().size()).forEach(piece -> all.put(piece, Slice.REST));
    return new PieceTable(name(), divided, rowType(), all, 0).retain(test);
  }

  @Override
  public List<SplitGroup> groups(int parallelism) {
    return SplitGroup.ofSize(source(), SplitGroup.splitBytes(source().bytes(), parallelism));
  }
}
