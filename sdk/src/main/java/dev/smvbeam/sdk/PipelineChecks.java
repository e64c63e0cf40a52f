package dev.smvbeam.sdk;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.beam.Findings;
import dev.smvbeam.engine.internal.beam.Planned;
import dev.smvbeam.engine.internal.beam.Windows;
import dev.smvbeam.engine.internal.scan.SourceTable;
import dev.smvbeam.engine.internal.task.Sink;
import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.verb.Relation;
import dev.smvbeam.sdk.spi.RowSource;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Applies one dataset's checks inside an ordinary Beam pipeline, where no runner of ours looks on.
 */
final class PipelineChecks {
  private final Dqm dqm;
  private final String dataset;
  private final boolean enforced;

  private final Function<Class<? extends SmvDataset>, PCollection<Row>> datasets;

  /** {@code datasets} gives the rows that rules refer to. */
  PipelineChecks(
      Dqm dqm,
      String dataset,
      boolean enforced,
      Function<Class<? extends SmvDataset>, PCollection<Row>> datasets) {
    this.datasets = datasets;
    this.dqm = dqm;
    this.dataset = dataset;
    this.enforced = enforced;
  }

  CheckedRows check(PCollection<Row> rows) {
    return check(Relation.of(Windows.global(rows)), null, rows.getPipeline());
  }

  /**
   * Reads the source twice: once for its findings, and once for its rows. On Spark that is far
   * cheaper than one read with two outputs, which would be held in memory.
   */
  CheckedRows read(
      Pipeline pipeline, RowSource source, @Nullable UnaryOperator<PCollection<Row>> run) {
    SourceTable table = new SourceTable(dataset, source);
    Scan reporting = Scan.of(table, new Audit(dataset, Audit.Destination.OUTPUT));
    Relation parsed =
        new Relation(Scan.of(table, new Audit(dataset, Audit.Destination.NONE)), source.schema());
    if (run != null || !dqm.keyChecks().isEmpty()) {
      return check(
          run == null
              ? parsed
              : Relation.of(Windows.global(run.apply(parsed.toRows(pipeline, "Read")))),
          Planned.drain(pipeline, "AuditRead", reporting, Sink.NOWHERE, Audit.Destination.OUTPUT),
          pipeline);
    }
    Check check = dqm.plan(parsed, new Audit(dataset, Audit.Destination.OUTPUT), datasets, false);
    return conclude(
        passing(check, parsed, pipeline), findings(check.withInputs(List.of(reporting)), pipeline));
  }

  private CheckedRows check(Relation rows, @Nullable Findings ofReading, Pipeline pipeline) {
    Check check = dqm.plan(rows, new Audit(dataset, Audit.Destination.OUTPUT), datasets, false);
    Findings ofRules = findings(check, pipeline);
    return conclude(
        passing(check, rows, pipeline), ofReading == null ? ofRules : ofReading.and(ofRules));
  }

  private static Findings findings(PlanNode check, Pipeline pipeline) {
    return Planned.drain(
        pipeline, "Audit", new Project(check, List.of()), Sink.NOWHERE, Audit.Destination.OUTPUT);
  }

  /** The rows that pass, from a copy of the check that reports nothing. */
  private PCollection<Row> passing(Check check, Relation rows, Pipeline pipeline) {
    Check silent =
        new Check(
            check.input(),
            check.rowType(),
            new Audit(dataset, Audit.Destination.NONE),
            check.tests(),
            false);
    return Planned.rows(
        pipeline, "Rules", check.tests().canReject() ? silent : rows.plan(), rows.schema());
  }

  private CheckedRows conclude(PCollection<Row> rows, Findings findings) {
    PCollection<Tally> total = findings.total();
    PCollection<DqmReport> report =
        total
            .apply(
                "Evaluate",
                ParDo.of(new EvaluateFn(dqm, dataset, enforced, runTime(rows.getPipeline()))))
            .setCoder(SerializableCoder.of(DqmReport.class));
    return new CheckedRows(
        enforced
            ? Planned.after(report.apply("Outcome", View.asSingleton()), "Release", rows)
            : rows,
        findings.rejects(total.apply("Total", View.asSingleton())),
        report);
  }

  /** The settings are read only for a policy that needs them. */
  private LocalDateTime runTime(Pipeline pipeline) {
    return (dqm.policies().stream().anyMatch(Policy::readsClock)
            ? Smv.settings(pipeline.getOptions())
            : Settings.none())
        .runTime();
  }

  static final class EvaluateFn extends DoFn<Tally, DqmReport> {
    private final Dqm dqm;
    private final String dataset;
    private final boolean enforced;
    private final LocalDateTime now;

    EvaluateFn(Dqm dqm, String dataset, boolean enforced, LocalDateTime now) {
      this.now = now;
      this.dqm = dqm;
      this.dataset = dataset;
      this.enforced = enforced;
    }

    @ProcessElement
    public void process(@Element Tally total, OutputReceiver<DqmReport> out) {
      DqmOutcome outcome = DqmEvaluation.of(dqm, dataset, total, List.of(), now);
      if (enforced && !outcome.report().passed()) {
        throw new DataException(outcome.failureMessage());
      }
      Stream.concat(total.notices().stream(), total.diagnoses().stream())
          .forEach(
              notice ->
                  LoggerFactory.getLogger(Dqm.class)
                      .warn("{}", notice.startsWith(dataset) ? notice : dataset + ": " + notice));
      out.output(outcome.report());
    }
  }
}
