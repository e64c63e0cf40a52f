package dev.smvbeam.runners.cli.internal.options;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.runners.core.internal.run.EngineChoice;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the runner. */
public final class EngineOptions {
  private static final String BEAM_OPTION = "--beam-option";

  @Option(
      names = "--runner",
      order = 40,
      paramLabel = "NAME",
      description =
          "direct, spark, or a Beam runner's class (default: by the size of the data). Beam's own --name=value options may follow.")
  @Nullable String runner;

  @Option(
      names = "--master",
      order = 41,
      paramLabel = "URL",
      description = "Spark's master, such as local[4].")
  public @Nullable String master;

  @Option(names = BEAM_OPTION, hidden = true)
  public List<String> beamOptions = new ArrayList<>();

  private boolean isSubmitted;

  /** In a driver of spark-submit, Spark is the default and its master is already set. */
  public void useSubmitted() {
    isSubmitted = true;
  }

  /**
   * With a named runner, marks each long option that the command does not know as one of Beam's.
   */
  public static List<String> markBeamOptions(List<String> arguments, Set<String> known) {
    boolean namesRunner =
        known.contains(BEAM_OPTION)
            && arguments.stream().anyMatch(argument -> argument.matches("--runner(=.*)?"));
    return arguments.stream()
        .map(
            argument -> {
              String name = argument.replaceFirst("(?s)=.*", "");
              boolean isBeams =
                  namesRunner
                      && name.matches("--\\w+")
                      && known.stream().noneMatch(option -> option.startsWith(name));
              return isBeams ? BEAM_OPTION + "=" + argument : argument;
            })
        .toList();
  }

  /** Whether jobs are sure to run on Spark, with no option that the application might bring. */
  public boolean namesPlainSpark() {
    return beamOptions.isEmpty()
        && (runner == null ? master != null : EngineChoice.isSpark(runner));
  }

  public boolean namesOtherThanSpark() {
    return runner != null && !EngineChoice.isSpark(runner);
  }

  public EngineChoice choice() {
    return isSubmitted
        ? new EngineChoice(requireNonNullElse(runner, EngineChoice.SPARK), null, beamOptions)
        : new EngineChoice(runner, master, beamOptions);
  }
}
