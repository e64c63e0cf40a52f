package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.app.BeamOptions;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;

/**
 * The runner that the user asked for. With neither a runner nor a master, the data's size decides.
 *
 * @param beamOptions such as {@code --tempLocation=/tmp}
 */
public record EngineChoice(
    @Nullable String runner, @Nullable String master, List<String> beamOptions) {
  public static final String DIRECT = "direct";
  public static final String SPARK = "spark";
  private static final Map<String, String> OWN_NAMES =
      Map.of(
          "DirectRunner",
          DIRECT,
          "org.apache.beam.runners.direct.DirectRunner",
          DIRECT,
          "SparkRunner",
          SPARK,
          "org.apache.beam.runners.spark.SparkRunner",
          SPARK);

  /** Beyond this much input, Spark wins back the seconds that it takes to start. */
  private static final long MOST_DIRECT_BYTES = 8 << 20;

  public EngineChoice {
    runner = runner == null ? null : OWN_NAMES.getOrDefault(runner, runner);
    if (runner != null && !runner.equals(SPARK) && master != null) {
      throw new SetupException("--master is for Spark. Leave it out, or use --runner spark.");
    } else if (runner != null && !isOwn(runner)) {
      Class<?> unused = AnyRunnerEngine.find(runner);
    }
    beamOptions.forEach(EngineChoice::check);
  }

  public EngineChoice(@Nullable String runner, @Nullable String master) {
    this(runner, master, List.of());
  }

  public static boolean isSpark(String runner) {
    return OWN_NAMES.getOrDefault(runner, runner).equals(SPARK);
  }

  static boolean isOwn(String runner) {
    return runner.equals(DIRECT) || runner.equals(SPARK);
  }

  private static void check(String option) {
    try {
      PipelineOptions unused = BeamOptions.parse(option);
    } catch (IllegalArgumentException e) {
      // Beam's message may show the value, which may be a password.
      throw new SetupException(
          "Cannot use "
              + Messages.quote(option.replaceFirst("(?s)=.*", ""))
              + ": it is no option of smv, and Beam does not take it or its value. Write Beam's options as --name=value.");
    }
  }

  /** The runner for these outcomes of a plan; null if none is named and nothing is stale. */
  public @Nullable String runnerFor(List<Outcome> plan, Planner planner) {
    List<Node> stale =
        plan.stream().filter(outcome -> !outcome.isUsable()).map(Outcome::node).toList();
    if (runner != null || master != null) {
      return runnerFor(0);
    }
    long bytes = 0;
    for (Node node : stale) {
      bytes += node.dataset().isInput() ? planner.fingerprinter().data(node).bytes() : 0;
      for (Node dependency : node.dependencies()) {
        Metadata stored = planner.result(dependency);
        bytes += stored == null ? 0 : stored.textBytes();
      }
    }
    return stale.isEmpty() ? null : runnerFor(bytes);
  }

  String runnerFor(long bytes) {
    return runner != null ? runner : master != null || bytes > MOST_DIRECT_BYTES ? SPARK : DIRECT;
  }
}
