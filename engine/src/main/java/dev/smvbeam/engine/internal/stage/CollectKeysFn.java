package dev.smvbeam.engine.internal.stage;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.join.KeyFilterOperator;
import dev.smvbeam.engine.internal.kernel.Evaluator;
import dev.smvbeam.engine.internal.spill.Page;
import dev.smvbeam.engine.internal.vector.BatchCodec;
import dev.smvbeam.engine.internal.vector.ColumnBatch;
import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import java.util.List;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;

/** Cuts pages down to the keys of their rows. A bundle gives up once those exceed its allowance. */
public final class CollectKeysFn extends DoFn<KV<Integer, Page>, KV<Integer, Page>> {
  private static final long serialVersionUID = 1L;

  private final RowType columns;
  private final List<? extends Expr> keys;
  private final long allowance;
  private long bytes;
  private transient Evaluator[] evaluators = {};

  public CollectKeysFn(RowType columns, List<? extends Expr> keys, long allowance) {
    this.columns = columns;
    this.keys = keys;
    this.allowance = allowance;
  }

  @StartBundle
  public void start() {
    bytes = 0;
    evaluators = Evaluator.of(keys, columns);
  }

  @ProcessElement
  public void process(ProcessContext context) {
    if (bytes > allowance) {
      return;
    }
    ColumnBatch rows = requireNonNull(context.element().getValue()).decode(columns.types());
    byte[] encoded =
        new BatchCodec()
            .encode(
                rows.size() == 0
                    ? rows
                    : new ColumnBatch(rows.size(), Evaluator.evaluateAll(evaluators, rows)));
    bytes += encoded.length;
    context.output(
        KV.of(
            0,
            bytes > allowance
                ? new Page(KeyFilterOperator.TOO_MANY, new byte[0])
                : new Page(0, encoded)));
  }
}
