package dev.smvbeam.plan.internal.lineage;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Expr.Call;
import dev.smvbeam.plan.internal.expr.Expr.ColumnRef;
import dev.smvbeam.plan.internal.expr.NamedExpr;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.expr.SortKey;
import dev.smvbeam.plan.internal.function.AggregateCall;
import dev.smvbeam.plan.internal.function.FunctionTable;
import dev.smvbeam.plan.internal.function.WindowCall;
import dev.smvbeam.plan.internal.lineage.Trace.Column;
import dev.smvbeam.plan.internal.node.Aggregate;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.External;
import dev.smvbeam.plan.internal.node.Filter;
import dev.smvbeam.plan.internal.node.Join;
import dev.smvbeam.plan.internal.node.Ordering;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.TopN;
import dev.smvbeam.plan.internal.node.Union;
import dev.smvbeam.plan.internal.node.Unnest;
import dev.smvbeam.plan.internal.node.Values;
import dev.smvbeam.plan.internal.node.Window;
import dev.smvbeam.schema.internal.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** Follows the columns of a plan, as it was written, from its scans upwards. */
final class Tracer {
  private static final int LONGEST_FORMULA = 300;

  private final String owner;
  private final IdentityHashMap<PlanNode, Trace> known = new IdentityHashMap<>();

  Tracer(String owner) {
    this.owner = owner;
  }

  Trace trace(PlanNode node) {
    Trace trace = known.get(node);
    if (trace == null) {
      trace = derive(node);
      known.put(node, trace);
    }
    return trace;
  }

  private Trace derive(PlanNode node) {
    if (node instanceof External external) {
      return Trace.unknown(node.rowType(), "the transform " + external.name() + " in " + owner);
    }
    List<Trace> inputs = node.inputs().stream().map(this::trace).toList();
    Step step = new Step(inputs);
    if (node instanceof Scan scan) {
      step.scan(scan);
    } else if (node instanceof Values values) {
      step.values(values);
    } else if (node instanceof Filter filter) {
      step.choose(filter.condition(), Influence.FILTER);
    } else if (node instanceof Project project) {
      project
          .columns()
          .forEach(column -> step.defined.put(column.name(), step.value(column.expr())));
    } else if (node instanceof Join join) {
      join.conjuncts().forEach(conjunct -> step.choose(conjunct, Influence.JOIN));
    } else if (node instanceof Aggregate aggregate) {
      step.aggregate(aggregate);
    } else if (node instanceof Window window) {
      window.calls().forEach(call -> step.window(call, window.ordering()));
    } else if (node instanceof TopN top) {
      step.rows.add(step.place(top.ordering(), Influence.GROUP));
    } else if (node instanceof Unnest unnest) {
      unnest.arrays().forEach(step::unnest);
    } else if (node instanceof Union) {
      node.rowType().columns().forEach(column -> step.unite(column, inputs));
    } else if (node instanceof Check check) {
      step.check(check);
    } else {
      throw new IllegalArgumentException("Only the optimiser writes " + node.describe());
    }
    return step.result(node.rowType());
  }

  /** What one node adds to the traces of its inputs. */
  private final class Step {
    final Map<String, Column> given = new HashMap<>();
    final Map<String, Column> defined = new HashMap<>();
    final List<Dependence> rows = new ArrayList<>();
    final SortedSet<String> tables = new TreeSet<>();

    Step(List<Trace> inputs) {
      for (Trace input : inputs) {
        given.putAll(input.columns());
        rows.add(input.rows());
        tables.addAll(input.tables());
      }
    }

    Trace result(RowType type) {
      Map<String, Column> columns = new LinkedHashMap<>();
      type.names()
          .forEach(
              name ->
                  columns.put(name, requireNonNull(defined.getOrDefault(name, given.get(name)))));
      return new Trace(columns, Dependence.of(rows), tables);
    }

    void scan(Scan scan) {
      String table = scan.table().name();
      tables.add(table);
      scan.rowType()
          .columns()
          .forEach(
              column ->
                  defined.put(
                      column.name(),
                      new Column(column, Dependence.on(new Origin(table, column.name())))));
    }

    void values(Values values) {
      for (int i = 0; i < values.rowType().size(); i++) {
        int place = i;
        ColumnRef column = values.rowType().columns().get(i);
        defined.put(
            column.name(),
            value(
                new Call(
                    "values",
                    values.rows().stream().<Expr>map(row -> row.get(place)).toList(),
                    column.type())));
      }
    }

    Column value(Expr expr) {
      return new Column(bounded(formula(expr)), dependence(expr));
    }

    private Expr formula(Expr expr) {
      return expr instanceof ColumnRef column && given.containsKey(column.name())
          ? given.get(column.name()).formula()
          : expr instanceof Expr.UserCode ? expr : expr.mapArguments(this::formula);
    }

    private Dependence dependence(Expr expr) {
      if (expr instanceof Expr.UserCode) {
        return Dependence.unknown("Java code (fn) in " + owner);
      }
      return expr instanceof ColumnRef column
          ? requireNonNull(given.get(column.name())).dependence()
          : Dependence.of(expr.arguments().stream().map(this::dependence).toList());
    }

    private Dependence dependence(List<? extends Expr> all) {
      return Dependence.of(all.stream().map(this::dependence).toList());
    }

    void choose(Expr condition, Influence way) {
      rows.add(dependence(condition).as(way));
    }

    void aggregate(Aggregate aggregate) {
      aggregate.keys().columns().forEach(key -> choose(key, Influence.GROUP));
      for (AggregateCall call : aggregate.calls()) {
        defined.put(
            call.name(),
            value(
                new Call(
                    call.function() + (call.isDistinct() ? "_distinct" : ""),
                    List.of(call.argument()),
                    call.type())));
      }
    }

    /** What decides a row's place in its partition. */
    Dependence place(Ordering ordering, Influence ofPartition) {
      return Dependence.of(
          List.of(
              dependence(ordering.partitionKeys().columns()).as(ofPartition),
              order(ordering).as(Influence.ORDER),
              dependence(ordering.tieBreakers().columns()).as(Influence.TIES)));
    }

    private Dependence order(Ordering ordering) {
      return dependence(ordering.keys().stream().map(SortKey::expr).toList());
    }

    /** A rank has no argument; its value comes from the keys that order the rows. */
    void window(WindowCall call, Ordering ordering) {
      String function = call.map(this::formula).named("").toString().replaceFirst(" as $", "");
      String keys =
          ordering.partitionKeys().columns().stream()
              .map(key -> formula(key).toString())
              .collect(joining(", "));
      String order =
          ordering.map(this::formula).keys().stream().map(SortKey::toString).collect(joining(", "));
      String over =
          ((keys.isEmpty() ? "" : "partition by " + keys)
                  + (order.isEmpty() ? "" : " order by " + order))
              .strip();
      defined.put(
          call.name(),
          new Column(
              bounded(new ColumnRef(function + " over (" + over + ")", call.column().type())),
              (call.function().readsOtherRows() ? dependence(call.expressions()) : order(ordering))
                  .and(place(ordering, Influence.WINDOW))));
    }

    void unnest(NamedExpr array) {
      choose(array.expr(), Influence.EXPLODE);
      defined.put(
          array.name(),
          value(new Call("explode", List.of(array.expr()), array.expr().type().child(0))));
    }

    void unite(ColumnRef column, List<Trace> inputs) {
      List<Column> parts = inputs.stream().map(input -> input.column(column.name())).toList();
      List<Expr> formulas = parts.stream().map(Column::formula).distinct().toList();
      defined.put(
          column.name(),
          new Column(
              formulas.size() == 1
                  ? formulas.get(0)
                  : bounded(new Call("union", formulas, column.type())),
              Dependence.of(parts.stream().map(Column::dependence).toList())));
    }

    /**
     * A rule on keys puts a window or a join below its check. Those keep every row, so what they
     * read counts only through the rule's condition.
     */
    private void passLookups(Check check) {
      rows.clear();
      PlanNode node = check.input();
      for (;
          node.rowType().size() > check.rowType().size()
              && (node instanceof Window || node instanceof Join);
          node = node.inputs().get(0)) {
        if (node instanceof Join join) {
          Trace other = trace(join.right().inputs().get(0));
          Dependence match = dependence(join.conjuncts()).and(other.rows());
          other
              .columns()
              .forEach((name, column) -> given.put(name, new Column(column.formula(), match)));
        } else {
          ((Window) node)
              .calls()
              .forEach(call -> given.put(call.name(), new Column(call.column(), Dependence.NONE)));
        }
      }
      rows.add(trace(node).rows());
    }

    void check(Check check) {
      passLookups(check);
      check.tests().rules().stream()
          .filter(Check.Rule::rejects)
          .forEach(rule -> choose(rule.condition(), Influence.RULE));
      Map<String, Expr> fixed = new HashMap<>();
      // From the last to the first, since the first that applies wins.
      for (int i = check.tests().fixes().size() - 1; i >= 0; i--) {
        Check.Fix fix = check.tests().fixes().get(i);
        ColumnRef column = check.rowType().column(fix.column());
        fixed.put(
            fix.column(),
            new Call(
                "when",
                List.of(fix.condition(), fix.value(), fixed.getOrDefault(fix.column(), column)),
                column.type()));
        // A row for which a fix fails is rejected.
        if (FunctionTable.canFail(fix.value())) {
          choose(fix.value(), Influence.RULE);
        }
        if (FunctionTable.canFail(fix.value()) || FunctionTable.canFail(fix.condition())) {
          choose(fix.condition(), Influence.RULE);
        }
      }
      fixed.forEach((name, expr) -> defined.put(name, value(expr)));
    }
  }

  /** Each step may use a column twice, so a formula could double in length at each. */
  private static Expr bounded(Expr formula) {
    String text = formula.toString();
    return text.length() <= LONGEST_FORMULA
        ? formula
        : new ColumnRef(Messages.shorten(text, LONGEST_FORMULA), formula.type());
  }
}
