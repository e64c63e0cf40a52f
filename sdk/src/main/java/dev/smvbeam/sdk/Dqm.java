package dev.smvbeam.sdk;

import static java.util.Objects.requireNonNull;

import com.google.auto.value.AutoValue;
import dev.smvbeam.engine.internal.beam.Composite;
import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.function.Coercions;
import dev.smvbeam.plan.internal.function.FunctionTable;
import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.sdk.internal.verb.KeyLookup;
import dev.smvbeam.sdk.internal.verb.Relation;
import dev.smvbeam.sdk.internal.verb.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;

/**
 * Data-quality rules, fixes and policies. Return one from a dataset's {@code dqm()}, or apply it to
 * any rows:
 *
 * <pre>{@code
 * Dqm dqm = Dqm.create()
 *     .withRule(Rule.of("sane_amount", col("amt").lt(1_000_000)).failOn(Threshold.share(0.01)))
 *     .withPolicy(Policy.failParserCount(10));
 * CheckedRows checked = rows.apply(dqm);
 * }</pre>
 *
 * <p>If a threshold or policy fails, so does the pipeline, before any row has left {@code
 * checked.rows()}; {@link #reportOnly} leaves that decision to you.
 */
@AutoValue
public abstract class Dqm extends PTransform<PCollection<Row>, CheckedRows> {
  Dqm() {}

  abstract List<Rule> rules();

  abstract List<Fix> fixes();

  abstract List<Policy> policies();

  /** No rules. One record that cannot be parsed fails the dataset. */
  public static Dqm create() {
    return new AutoValue_Dqm(List.of(), List.of(), List.of());
  }

  public Dqm withRule(Rule rule) {
    checkNameIsNew(rule.name());

    return new AutoValue_Dqm(plus(rules(), rule), fixes(), policies());
  }

  public Dqm withFix(Fix fix) {
    checkNameIsNew(fix.name());
    return new AutoValue_Dqm(rules(), plus(fixes(), fix), policies());
  }

  public Dqm withPolicy(Policy policy) {
    return new AutoValue_Dqm(rules(), fixes(), plus(policies(), policy));
  }

  /**
   * These checks as a transform that never fails the pipeline; {@code report()} has the outcome.
   */
  public PTransform<PCollection<Row>, CheckedRows> reportOnly() {
    return Composite.of(
        "Dqm",
        (PCollection<Row> rows) ->
            new PipelineChecks(this, "Dqm", false, Resolver.onDemand(rows.getPipeline()))
                .check(rows));
  }

  @Override
  public CheckedRows expand(PCollection<Row> rows) {
    return new PipelineChecks(this, "Dqm", true, Resolver.onDemand(rows.getPipeline())).check(rows);
  }

  @Override
  protected String getKindString() {
    return "Dqm";
  }

  Stream<Term> terms() {
    return Stream.concat(
        rules().stream().flatMap(rule -> Stream.ofNullable(rule.spec().condition())),
        fixes().stream().flatMap(fix -> Stream.of(fix.spec().condition(), fix.spec().value())));
  }

  List<KeyCheck> keyChecks() {
    return rules().stream().map(rule -> rule.spec().keyCheck()).filter(Objects::nonNull).toList();
  }

  /**
   * Checks the types of every rule and fix. {@code datasets} gives the rows that rules refer to.
   */
  Check plan(
      Relation rows,
      Audit audit,
      Function<Class<? extends SmvDataset>, PCollection<Row>> datasets,
      boolean isOptional) {
    Term.Scope columns = rows.scope();
    PlanNode input = rows.plan();
    List<Check.Rule> rules = new ArrayList<>();
    List<Check.Fix> fixes = new ArrayList<>();
    List<Check.Measure> measures =
        policies().stream().flatMap(policy -> policy.measures().stream()).distinct().toList();
    String task = "";
    try {
      for (Rule rule : rules()) {
        task = "rule " + rule.name();
        Term written = rule.spec().condition();
        if (written != null) {
          Expr condition = FunctionTable.condition(written.resolve(columns));
          rules.add(
              planned(
                  rule,
                  condition,
                  written instanceof Term.Lambda ? "its result" : written.toString(),
                  condition.columns()));
        } else {
          KeyCheck key = requireNonNull(rule.spec().keyCheck());
          KeyLookup lookup = key.appendTo(input, datasets);
          input = lookup.rows();
          rules.add(planned(rule, lookup.condition(), key.text(), key.columns()));
        }
      }
      for (Fix fix : fixes()) {
        task = "fix " + fix.name();
        Expr condition = FunctionTable.condition(fix.spec().condition().resolve(columns));
        Expr value =
            Coercions.assign(
                fix.spec().value().resolve(columns),
                columns.rowType().column(fix.spec().column()).type());
        fixes.add(new Check.Fix(fix.name(), condition, fix.spec().column(), value));
      }
      for (Policy policy : policies()) {
        task = "policy " + policy.name();
        policy
            .measures()
            .forEach(
                measure -> checkType(measure, columns.rowType().column(measure.column()).type()));
      }
    } catch (SetupException e) {
      throw new SetupException("In the " + task + ": " + e.getMessage(), e);
    }
    return new Check(
        input,
        columns.rowType(),
        audit,
        new Check.Tests(List.copyOf(rules), List.copyOf(fixes), measures),
        isOptional);
  }

  private static void checkType(Check.Measure measure, Type type) {

    String wanted =
        switch (measure.kind()) {
          case NULLS -> null;
          case SUM -> type.isNumeric() ? null : "numbers";
          case NEWEST -> type.isTemporal() ? null : "dates or timestamps";
        };
    if (wanted != null) {
      throw new SetupException(
          measure.column() + " is a " + type.label() + ". Name a column of " + wanted + ".");
    }
  }

  private static Check.Rule planned(
      Rule rule, Expr condition, String text, Collection<String> read) {
    return new Check.Rule(
        rule.name(),
        condition,
        text,
        read.size() == 1 ? read.iterator().next() : null,
        rule.spec().allowsNull(),
        rule.spec().rejects());
  }

  /** Whether anything here needs the rows themselves, and not only the parser's counts. */
  boolean needsRows() {
    return !rules().isEmpty()
        || !fixes().isEmpty()
        || !policies().stream().allMatch(Policy::coversParser);
  }

  private void checkNameIsNew(String name) {
    if (Stream.concat(rules().stream().map(Rule::name), fixes().stream().map(Fix::name))
        .anyMatch(name::equals)) {
      throw new SetupException(
          "Two rules or fixes are named " + Messages.quote(name) + ". Give each its own name.");
    }
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
