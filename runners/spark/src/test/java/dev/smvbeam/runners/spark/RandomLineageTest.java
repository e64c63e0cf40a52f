package dev.smvbeam.runners.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.engine.internal.beam.OptimizedPipeline;
import dev.smvbeam.engine.internal.beam.Planned;
import dev.smvbeam.engine.internal.task.EngineSettings;
import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Expr.Literal;
import dev.smvbeam.plan.internal.expr.NamedExpr;
import dev.smvbeam.plan.internal.function.FunctionTable;
import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.plan.internal.lineage.Trace;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.sdk.Tables;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.EngineProvider;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * In random plans, a change of an input column's values changes no column that lineage calls
 * independent of it. {@code -Dseeds=200} tries more of them.
 */
class RandomLineageTest {
  private static final int PLANS = 10;

  /** The rows of a plan as it is, and with one input column changed. */
  private record Trial(
      String what, List<String> independent, Collection<String> before, Collection<String> after) {}

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 4));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void anIndependentColumnKeepsItsValues(long seed) throws SQLException {
    OptimizedPipeline draft = OptimizedPipeline.neverRun();
    List<Trial> trials = new ArrayList<>();
    try (EngineProvider.Engine engine =
            EngineProvider.named("direct").start("test", null, Map.of());
        Oracle oracle = new Oracle(draft, seed, 0, 0)) {
      PipelineOptions options = engine.options();
      options.setStableUniqueNames(PipelineOptions.CheckEnabled.OFF);
      Pipeline pipeline =
          OptimizedPipeline.of(
              options, new EngineSettings(true, 2, 0, null, LocalDate.EPOCH), null);
      RandomPlans plans = new RandomPlans(oracle, seed);
      for (int tried = 0; tried < PLANS; ) {
        PCollection<Row> rows =
            plans.next().apply(Tables.select(RandomPlans.COLUMNS.toArray(String[]::new)));
        PlanNode plan = draft.planOf(rows);
        Trace trace = Trace.of(plan, "test");
        List<Trial> own =
            trace.rows().unknowns().isEmpty()
                ? trials(pipeline, plan, trace, rows.getSchema())
                : List.of();
        trials.addAll(own);
        tried += own.isEmpty() ? 0 : 1;
      }
      engine.run(pipeline, "test");
    }
    for (Trial trial : trials) {
      assertThat(texts(trial.after, trial.independent))
          .as(trial.what)
          .isEqualTo(texts(trial.before, trial.independent));
    }
    assertThat(trials)
        .as("the changes must show in some dependent column")
        .anyMatch(
            trial ->
                !texts(trial.after, RandomPlans.COLUMNS)
                    .equals(texts(trial.before, RandomPlans.COLUMNS)));
  }

  private static List<Trial> trials(Pipeline pipeline, PlanNode plan, Trace trace, Schema schema) {
    List<Trial> trials = new ArrayList<>();
    Collection<String> before = null;
    for (String table : trace.tables()) {
      for (String name : RandomPlans.COLUMNS) {
        Origin changed = new Origin(table, name);
        List<String> independent =
            plan.rowType().names().stream()
                .filter(
                    column -> {
                      Dependence all = trace.column(column).dependence().and(trace.rows());
                      return all.unknowns().isEmpty() && !all.reads(changed);
                    })
                .toList();
        if (!independent.isEmpty()) {
          before =
              before != null
                  ? before
                  : Oracle.collect(
                      Storage.uniqueId(), Planned.rows(pipeline, "Before", plan, schema));
          trials.add(
              new Trial(
                  changed + " in " + plan.nodes().stream().map(PlanNode::describe).toList(),
                  independent,
                  before,
                  Oracle.collect(
                      Storage.uniqueId(),
                      Planned.rows(
                          pipeline,
                          "After",
                          change(plan, changed, new IdentityHashMap<>()),
                          schema))));
        }
      }
    }
    return trials;
  }

  /** Nulls get a value, that value becomes another, and all the others become null. */
  private static PlanNode change(
      PlanNode node, Origin changed, IdentityHashMap<PlanNode, PlanNode> done) {
    PlanNode result = done.get(node);
    if (result == null) {
      result = node.mapInputs(input -> change(input, changed, done));
      if (node instanceof Scan scan && scan.table().name().equals(changed.table())) {
        Expr.ColumnRef column = scan.rowType().column(changed.column());
        List<Literal> values =
            RandomPlans.VALUES.get(RandomPlans.COLUMNS.indexOf(column.name())).stream()
                .map(value -> new Literal(value, column.type()))
                .toList();
        Expr other =
            new Expr.Call(
                "when",
                List.of(
                    FunctionTable.call("isNull", column),
                    values.get(3),
                    new Expr.Call(
                        "when",
                        List.of(
                            FunctionTable.call("=", column, values.get(3)),
                            values.get(0),
                            new Literal(null, column.type())),
                        column.type())),
                column.type());
        result =
            new Project(
                scan,
                Project.passing(scan.rowType()).stream()
                    .map(
                        one ->
                            one.name().equals(column.name())
                                ? new NamedExpr(one.name(), other)
                                : one)
                    .toList());
      }
      done.put(node, result);
    }
    return result;
  }

  private static List<String> texts(Collection<String> rows, List<String> columns) {
    return rows.stream()
        .map(row -> row.split("\\|", -1))
        .map(
            cells ->
                columns.stream()
                    .map(name -> cells[RandomPlans.COLUMNS.indexOf(name)])
                    .collect(joining("|")))
        .sorted()
        .toList();
  }
}
