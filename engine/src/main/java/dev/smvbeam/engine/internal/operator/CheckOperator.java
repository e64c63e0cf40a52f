package dev.smvbeam.engine.internal.operator;

import dev.smvbeam.engine.internal.audit.Auditor;
import dev.smvbeam.engine.internal.audit.Reject;
import dev.smvbeam.engine.internal.audit.Scope;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.kernel.Evaluator;
import dev.smvbeam.engine.internal.task.Operator;
import dev.smvbeam.engine.internal.task.Task;
import dev.smvbeam.engine.internal.vector.ColumnBatch;
import dev.smvbeam.engine.internal.vector.LongVector;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.Slice;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.schema.internal.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies rules and fixes, and counts what they hit.
 *
 * @param shown the input's columns that go on, and that a reject shows
 */
public record CheckOperator(RowType input, RowType shown, Audit audit, Check.Tests tests)
    implements Operator.Factory {
  @Override
  public Operator open(Consumer<ColumnBatch> out, Task task) {
    return new Checker(out, task.auditor(audit.destination()));
  }

  /** Why one row is rejected. */
  private static final class Faults {
    final List<String> names = new ArrayList<>(1);
    String reason = "";

    /** Null unless all the faults are of one column. */
    @Nullable String column;

    Faults add(String name, String itsReason, @Nullable String itsColumn) {
      reason = names.isEmpty() ? itsReason : reason + "; " + itsReason;
      column = names.isEmpty() || Objects.equals(column, itsColumn) ? itsColumn : null;
      names.add(name);
      return this;
    }
  }

  private final class Checker implements Operator {
    private final Consumer<ColumnBatch> out;
    private final Auditor auditor;
    private final Scope scope = Scope.check(audit.name());
    private final boolean reports = audit.destination() != Audit.Destination.NONE;
    private final int[] places = input.indexesOf(shown.names());
    private final List<String> names = shown.names();
    private final Evaluator[] rules =
        Evaluator.of(tests.rules().stream().map(Check.Rule::condition).toList(), input);
    private final String[] reasonsWhenFalse =
        tests.rules().stream().map(rule -> reason(rule, "false")).toArray(String[]::new);
    private final long[] ruleHits = new long[rules.length];
    private final Fixer fixer = new Fixer(shown, tests.fixes());
    private final Tally tally = new Tally();

    /** Of the batch at hand, by row. */
    private final SortedMap<Integer, Faults> faults = new TreeMap<>();

    Checker(Consumer<ColumnBatch> out, Auditor auditor) {
      this.out = out;
      this.auditor = auditor;
      tally.add(Tally.RECORDS, 0);
      tally.add(Tally.RULE_REJECTS, 0);
      tests.measures().forEach(measure -> Measurer.start(measure, tally));
      tests.fixes().forEach(fix -> tally.add(Tally.FIX_PREFIX + fix.name(), 0));
    }

    @Override
    public void accept(ColumnBatch batch) {
      tally.add(Tally.RECORDS, batch.size());
      ColumnBatch rows = batch.select(places);

      if (tests.canReject()) {
        for (int i = 0; i < rules.length; i++) {
          test(i, batch, rows);
        }
        rows = withoutRejects(rows, rows);
      }
      if (!tests.fixes().isEmpty() && rows.size() > 0) {

        rows =
            withoutRejects(
                rows,
                fixer.apply(
                    rows,
                    tally,
                    (row, fix, cause) ->
                        faultsOf(row).add(fix, fix + " failed: " + cause.getMessage(), null)));
      }
      for (Check.Measure measure : tests.measures()) {
        Measurer.add(measure, rows.column(shown.indexOf(measure.column())), rows.size(), tally);
      }
      out.accept(rows);
    }

    private void test(int index, ColumnBatch batch, ColumnBatch rows) {
      Check.Rule rule = tests.rules().get(index);
      Map<Integer, DataException> failures = new HashMap<>();
      LongVector truths = (LongVector) rules[index].evaluate(batch, failures::put);
      for (int row = nextUntrue(truths, 0, batch.size());
          row < batch.size();
          row = nextUntrue(truths, row + 1, batch.size())) {
        if (truths.isNull(row)) {
          DataException failure = failures.get(row);
          if (failure != null || !rule.allowsNull()) {
            hit(
                index,
                rows,
                row,
                failure == null
                    ? reason(rule, "null")
                    : rule.name() + " failed: " + failure.getMessage());
          }
        } else {
          hit(index, rows, row, reasonsWhenFalse[index]);
        }
      }
    }

    private void hit(int index, ColumnBatch rows, int row, String reason) {
      Check.Rule rule = tests.rules().get(index);
      if (ruleHits[index]++ < Tally.SAMPLES && reports) {
        tally.sample(
            Tally.RULE_PREFIX + rule.name(),
            describe(new Faults().add(rule.name(), reason, rule.column()), rows, row));
      }
      if (rule.rejects()) {
        faultsOf(row).add(rule.name(), reason, rule.column());
      }
    }

    private Faults faultsOf(int row) {
      return faults.computeIfAbsent(row, unused -> new Faults());
    }

    /** Rejects the rows with faults, as they came, and gives the others as they have become. */
    private ColumnBatch withoutRejects(ColumnBatch came, ColumnBatch become) {
      if (faults.isEmpty()) {
        return become;
      }
      int[] rejected = faults.keySet().stream().mapToInt(Integer::intValue).toArray();
      ColumnBatch shownRows = came.filter(rejected, rejected.length);
      int next = 0;
      for (Faults found : reports ? faults.values() : List.<Faults>of()) {
        auditor.reject(scope, Slice.REST, describe(found, shownRows, next++));
      }
      faults.clear();
      tally.add(Tally.RULE_REJECTS, rejected.length);
      return become.without(rejected);
    }

    private Reject describe(Faults found, ColumnBatch rows, int row) {
      return Reject.ofRules(
          audit.name(),
          found.names,
          found.reason,
          found.column,
          Json.writeRow(names, rows.row(row)));
    }

    @Override
    public void finish() {
      for (int i = 0; i < rules.length; i++) {
        tally.add(Tally.RULE_PREFIX + tests.rules().get(i).name(), ruleHits[i]);
      }
      auditor.finish(scope, tally);
    }
  }

  private static String reason(Check.Rule rule, String outcome) {
    String claim = rule.text().contains(" is ") ? "(" + rule.text() + ")" : rule.text();
    return (rule.name().equals(rule.text()) ? "" : rule.name() + ": ") + claim + " is " + outcome;
  }

  /** The first row from {@code from} on that is false or null, or else {@code rows}. */
  private static int nextUntrue(LongVector truths, int from, int rows) {
    int row = from;
    while (row < rows && truths.values[row] != 0 && !truths.isNull(row)) {
      row++;
    }
    return row;
  }
}
