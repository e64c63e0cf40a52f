package dev.smvbeam.runners.cli.internal.print;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.engine.internal.audit.Reject;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.runners.core.internal.increment.Way;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.DqmOutcome;
import dev.smvbeam.sdk.internal.file.Storage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints the outcomes of a run or a plan. */
public final class Summary {
  private static final int MOST_LINES = 40;

  private Summary() {}

  public static void printJson(
      Console console, @Nullable String runner, List<Outcome> outcomes, Map<String, Object> more) {
    Map<String, Object> json =
        Json.ordered(
            "runner",
            requireNonNullElse(runner, "none"),
            "datasets",
            outcomes.stream().map(Outcome::toJson).toList());
    json.putAll(more);
    console.println(Json.write(json));
  }

  /** A long table leaves out what is cached. */
  public static void printTable(Console console, List<Outcome> outcomes) {
    List<Outcome> listed =
        outcomes.stream()
            .filter(
                outcome ->
                    outcomes.size() <= MOST_LINES
                        || outcome.status() != Outcome.Status.CACHED
                        || isExplained(outcome))
            .toList();
    boolean hasReasons = listed.stream().anyMatch(Summary::isExplained);
    TextTable table =
        new TextTable(
                List.of("Dataset", "Status", "Rows", "Rejected", "Why")
                    .subList(0, hasReasons ? 5 : 4))
            .alignRight(2, 3);
    for (Outcome outcome : listed) {
      Metadata counts = outcome.metadata();
      String[] cells = {
        outcome.node().fqn(),
        outcome.status().toString(),
        counts == null ? "" : Messages.number(counts.rows()),
        counts == null ? "" : Messages.number(counts.rejected()),
        why(outcome)
      };
      table.add(Arrays.copyOf(cells, hasReasons ? 5 : 4));
    }
    console.print(listed.isEmpty() ? "" : table);
    if (listed.size() < outcomes.size()) {
      console.println(Messages.count(outcomes.size() - listed.size(), "dataset") + " cached.");
    }
  }

  private static boolean isExplained(Outcome outcome) {
    return !why(outcome).isEmpty();
  }

  private static String why(Outcome outcome) {
    boolean hasRun =
        outcome.status() == Outcome.Status.RAN || outcome.status() == Outcome.Status.FAILED;
    Way way = outcome.status() == Outcome.Status.FAILED ? null : outcome.way();
    return Stream.concat(
            hasRun ? Stream.empty() : outcome.reasons().stream(),
            Stream.ofNullable(way == null ? null : way.describe()))
        .collect(joining("; "));
  }

  /**
   * For each dataset in which something was hit: its parser, rules and fixes, each with a sample.
   */
  public static void printChecks(Console console, List<Outcome> outcomes) {
    for (Outcome outcome : outcomes) {
      Tally tally =
          outcome.metadata() == null || outcome.status() == Outcome.Status.CACHED
              ? new Tally()
              : outcome.metadata().tally();
      long unparsed = tally.count(Tally.PARSE_REJECTS);
      if (unparsed > 0 || outcome.tasks().stream().anyMatch(task -> task.hits() > 0)) {
        TextTable table =
            new TextTable(List.of("Check", "Kind", "Hits", "Threshold", "Sample")).alignRight(2);
        if (unparsed > 0) {
          table.add(
              "parsing",
              "parser",
              Messages.number(unparsed),
              "",
              sample(tally, Tally.PARSE_REJECTS));
        }
        for (DqmOutcome.Task task : outcome.tasks()) {
          table.add(
              task.name(),
              task.kind(),
              Messages.number(task.hits()),
              task.threshold() + (task.passed() ? "" : ": FAILED"),
              sample(tally, Tally.RULE_PREFIX + task.name()));
        }
        requireNonNull(outcome.metadata())
            .checkOutcomes()
            .forEach(
                (name, passed) -> {
                  if (!name.contains(" fails at ")) {
                    table.add(name, "policy", "", passed ? "passed" : "FAILED", "");
                  }
                });
        console.print("\nChecks of " + outcome.node() + "\n" + table);
      }
    }
  }

  private static String sample(Tally tally, String key) {
    return tally.samples(key).stream()
        .findFirst()
        .map(
            reject ->
                reject.kind().equals(Reject.RULE)
                    ? reject.record()
                    : reject
                        .describe()
                        .replace(Storage.parentOf(String.valueOf(reject.file())) + "/", ""))
        .map(text -> Messages.shorten(text, 80))
        .orElse("");
  }
}
