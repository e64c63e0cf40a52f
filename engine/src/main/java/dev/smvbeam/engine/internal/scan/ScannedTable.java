package dev.smvbeam.engine.internal.scan;

import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.Table;
import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.sdk.spi.DividedSource;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table that the engine can read. Two are equal only if they are the same. */
public abstract class ScannedTable implements Table {
  private final String name;
  private final RowSource source;
  private final RowType rowType;
  private @Nullable TableStatistics statistics;
  private @Nullable TableStatistics sampled;

  ScannedTable(String name, RowSource source, RowType rowType) {
    this.name = name;
    this.source = source;
    this.rowType = rowType;
  }

  /**
   * Cuts it so that {@code parallelism} tasks at a time all finish together. There is at least one
   * group.
   */
  public abstract List<SplitGroup> groups(int parallelism);

  abstract TableStatistics readStatistics();

  public RowSource source() {
    return source;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public RowType rowType() {
    return rowType;
  }

  @Override
  public TableStatistics statistics() {
    statistics = statistics == null ? readStatistics() : statistics;
    return statistics;
  }

  @Override
  public TableStatistics sampledStatistics() {
    sampled = sampled == null ? Sample.of(this, source) : sampled;
    return sampled;
  }

  @Override
  public boolean opensQuickly() {
    return source.opensQuickly();
  }

  @Override
  public boolean canReject() {
    return source.canReject();
  }

  @Override
  public List<String> partitionColumns() {
    return source instanceof DividedSource all ? all.partitionColumns() : List.of();
  }
}
