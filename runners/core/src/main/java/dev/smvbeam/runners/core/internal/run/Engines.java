package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.engine.internal.audit.AuditLog;
import dev.smvbeam.engine.internal.beam.JobAudit;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.core.internal.app.BeamOptions;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.EngineProvider;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;

/** Starts an engine when the first job needs it, and keeps it for every later one. */
public final class Engines implements AutoCloseable {
  private final Supplier<EngineChoice> chooser;
  private volatile @Nullable EngineChoice choice;
  private final Map<String, EngineProvider.Engine> started = new ConcurrentHashMap<>();
  private Map<String, String> properties = Map.of();
  private volatile CompletableFuture<Void> early = CompletableFuture.completedFuture(null);

  public Engines(EngineChoice choice) {
    this(() -> choice);
  }

  /**
   * The choice is made on first need, since it may name a runner or options that the application
   * brings.
   */
  public Engines(Supplier<EngineChoice> chooser) {
    this.chooser = chooser;
  }

  EngineChoice choice() {
    EngineChoice known = choice;
    if (known == null) {
      known = chooser.get();
      choice = known;
    }
    return known;
  }

  /** An engine starts anew if its settings have been edited. */
  synchronized EngineProvider.Engine get(String name, Settings settings) {
    Map<String, String> current = settings.engineProperties();
    if (!current.equals(properties)) {
      stopAll();
      properties = current;
    }
    return started.computeIfAbsent(
        name,
        unused ->
            EngineChoice.isOwn(name)
                ? EngineProvider.named(name)
                    .start(settings.appName(), choice().master(), properties)
                : new AnyRunnerEngine(name, settings.appName()));
  }

  /** Starts Spark in the background. */
  public void startSpark(Settings settings) {
    early =
        CompletableFuture.runAsync(
                () -> {
                  PipelineOptions unused = get(EngineChoice.SPARK, settings).options();
                },
                task -> new Thread(task, "smv-start-spark").start())
            // The first job tries again, with the application's classes, and reports what fails.
            .exceptionally(failure -> null);
  }

  JobPipeline newPipeline(
      String name, Settings settings, Map<String, String> directories, Progress progress) {
    return newPipeline(name, settings, new JobAudit(new AuditLog(directories), progress, false));
  }

  JobPipeline newPipeline(String name, Settings settings, JobAudit audit) {
    if (choice().beamOptions().isEmpty()) {
      BeamOptions.startUnregistered();
    } else {
      BeamOptions.registerAll();
    }
    EngineProvider.Engine engine = get(name, settings);
    JobPipeline pipeline =
        new JobPipeline(
            engine.options(choice().beamOptions().toArray(String[]::new)),
            settings.engine(engine.parallelism()),
            audit);
    pipeline
        .beam()
        .lookahead()
        .runWith(
            logic ->
                new Query(this, settings)
                    .run(name, List.of(), (other, none) -> logic.apply(other))
                    .rows());
    return pipeline;
  }

  public void cancel() {
    started.values().forEach(EngineProvider.Engine::cancel);
  }

  @Override
  public void close() {
    early.join();
    stopAll();
  }

  private void stopAll() {
    started.values().forEach(EngineProvider.Engine::close);
    started.clear();
  }
}
