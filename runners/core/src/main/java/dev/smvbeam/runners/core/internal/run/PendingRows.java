package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.schemas.Schema;

/** Stands for rows in a plan that is only looked at. */
record PendingRows(Schema schema, double rows) implements RowSource {
  @Override
  public long bytes() {
    return 0;
  }

  @Override
  public boolean canReject() {
    return false;
  }

  @Override
  public TableStatistics statistics() {
    return new TableStatistics(rows, Map.of());
  }

  @Override
  public List<Split> split(long targetBytes) {
    throw new SmvException("A result that it needs has become stale. Run again.");
  }
}
