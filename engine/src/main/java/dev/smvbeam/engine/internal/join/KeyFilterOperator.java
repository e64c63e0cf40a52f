package dev.smvbeam.engine.internal.join;

import dev.smvbeam.engine.internal.kernel.Evaluator;
import dev.smvbeam.engine.internal.spill.Page;
import dev.smvbeam.engine.internal.task.Operator;
import dev.smvbeam.engine.internal.task.Task;
import dev.smvbeam.engine.internal.vector.ColumnBatch;
import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps the rows whose columns may equal the keys of a row in the task's broadcast with this index.
 *
 * @param source the columns of that broadcast, which {@code keys} read
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares operators.
public record KeyFilterOperator(int[] places, RowType source, List<Expr> keys, int broadcast)
    implements Operator.Factory {
  /** The side of a page which says that there were too many keys to send. */
  public static final int TOO_MANY = 2;

  @Override
  public Operator open(Consumer<ColumnBatch> out, Task task) {
    List<Page> pages = task.broadcast(broadcast);
    if (pages.stream().anyMatch(page -> page.side() == TOO_MANY)) {
      return out::accept;
    }
    KeySet set = Page.derive(pages, keys, KeySet.class, () -> build(pages));

    return batch -> {
      int[] rows = new int[batch.size()];
      out.accept(
          batch.filter(
              rows,
              set.select(batch.select(places).columns(0, places.length), batch.size(), rows)));
    };
  }

  private KeySet build(List<Page> pages) {
    Evaluator[] evaluators = Evaluator.of(keys, source);
    return KeySet.of(
        pages.stream()
            .map(page -> page.decode(source.types()))
            .filter(batch -> batch.size() > 0)
            .map(batch -> new ColumnBatch(batch.size(), Evaluator.evaluateAll(evaluators, batch)))
            .toList());
  }
}
