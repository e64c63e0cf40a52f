package dev.smvbeam.runners.cli.internal.openlineage;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Explainer;
import dev.smvbeam.runners.core.internal.run.JobObserver;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.sdk.internal.settings.Settings;
import io.openlineage.client.OpenLineage;
import io.openlineage.client.OpenLineage.RunEvent.EventType;
import java.net.URI;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reports each job of a run as an OpenLineage run: when it starts, and how it ends. */
public final class RunEvents implements JobObserver, AutoCloseable {
  private final OpenLineage spec =
      new OpenLineage(URI.create("urn:smv-beam:" + Resources.version()));
  private final Application app;
  private final String namespace;
  private final Collector collector;
  private final Map<Node, UUID> runs = new HashMap<>();
  private Survey survey;
  private Datasets datasets;

  public RunEvents(Application app, String destination, Consumer<String> messages) {
    this.app = app;
    Settings settings = app.settings();
    namespace = settings.get(Settings.OPENLINEAGE + ".namespace", settings.appName());
    collector =
        new Collector(destination, settings.get(Settings.OPENLINEAGE + ".apiKey"), messages);
    survey = new Survey(app);
    datasets = new Datasets(spec, namespace, survey);
  }

  @Override
  public void started(Node job) {
    runs.put(job, UUID.randomUUID());
    collector.send(() -> event(EventType.START, job, List.of()));
  }

  @Override
  public void ended(List<Outcome> members, boolean wasCancelled) {
    Outcome own = members.get(members.size() - 1);
    collector.send(
        () -> {
          // Columns that depend on rows are known once those are stored.
          if (own.isUsable() && survey.faultOf(own.node()) != null) {
            survey.close();
            survey = new Survey(app);
            datasets = new Datasets(spec, namespace, survey);
          }
          return event(
              own.isUsable() ? EventType.COMPLETE : wasCancelled ? EventType.ABORT : EventType.FAIL,
              own.node(),
              members);
        });
  }

  private OpenLineage.RunEvent event(EventType type, Node job, List<Outcome> members) {
    Map<String, Metadata> records = new LinkedHashMap<>();
    List<Metadata> ofOutput = new ArrayList<>();
    for (Outcome member : members) {
      Metadata record = member.metadata();
      if (record != null && record.fqn().equals(member.node().fqn())) {
        records.put(record.fqn(), record);
        if (!member.node().dataset().isInput()) {
          ofOutput.add(record);
        }
      }
    }
    Metadata written =
        type == EventType.COMPLETE ? members.get(members.size() - 1).metadata() : null;
    List<Node> read =
        Stream.concat(
                job.members().stream().filter(member -> member.dataset().isInput()),
                Explainer.storedDependencies(job).stream())
            .toList();
    OpenLineage.RunFacetsBuilder run = spec.newRunFacetsBuilder();
    members.stream()
        .filter(member -> member.failure() != null)
        .findFirst()
        .ifPresent(
            failed ->
                run.errorMessage(spec.newErrorMessageRunFacet(summary(failed), "JAVA", null)));
    OpenLineage.JobFacetsBuilder facets =
        spec.newJobFacetsBuilder()
            .jobType(
                spec.newJobTypeJobFacetBuilder()
                    .processingType("BATCH")
                    .integration("SMV")
                    .jobType("JOB")
                    .build());
    return spec.newRunEvent(
        ZonedDateTime.now(ZoneOffset.UTC),
        type,
        spec.newRun(requireNonNull(runs.get(job)), run.build()),
        spec.newJob(namespace, job.fqn(), facets.build()),
        read.stream().map(input -> datasets.input(input, records.get(input.fqn()))).toList(),
        job.dataset().isInput()
            ? List.of()
            : List.of(
                datasets.output(job, ofOutput, written == null ? null : (Long) written.rows())));
  }

  /** The failure's own message may show cells. */
  private static String summary(Outcome failed) {
    return failed.node()
        + (failed.metadata() != null
            ? " failed its checks."
            : " failed with an error. The output of the run and \"smv report\" have the cause.");
  }

  @Override
  public void close() {
    try (collector) {
      survey.close();
    }
  }
}
