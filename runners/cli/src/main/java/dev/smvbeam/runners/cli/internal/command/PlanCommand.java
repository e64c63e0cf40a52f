package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.ConsequenceReport;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.ProgressDisplay;
import dev.smvbeam.runners.cli.internal.print.Summary;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.run.Consequences;
import dev.smvbeam.runners.core.internal.run.Forecast;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Planner;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Store;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Say what a run would do, and why. By default for all outputs.",
    footer = {"  smv plan", "  smv plan -m AmountByZip --json"})
final class PlanCommand extends BaseCommand {
  @Mixin Targets targets = new Targets();
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Option(names = "--json", order = 30, description = "Print the plan as one JSON object.")
  boolean json;

  @Override
  int execute(Console console) {
    try (Application app = appOptions.load(console)) {
      print(console, app, targets, engine, json);
      return 0;
    }
  }

  static void print(
      Console console, Application app, Targets targets, EngineOptions engine, boolean json) {
    Store store = new Store(app.settings());
    Planner planner = new Planner(app, store, targets.force);
    List<Outcome> plan = Forecast.of(app.settings(), store, planner, targets.in(app.graph()));
    String runner = engine.choice().runnerFor(plan, planner);
    Consequences consequences;
    try (Survey survey = new Survey(app.settings(), planner)) {
      consequences = Consequences.of(survey, app.graph().all(), plan);
    }
    if (json) {
      Summary.printJson(console, runner, plan, ConsequenceReport.toJson(consequences));
    } else {
      Summary.printTable(
          console,
          plan.stream()
              .map(
                  outcome ->
                      consequences.failures().containsKey(outcome.node())
                          ? outcome.because("would fail")
                          : outcome)
              .toList());
      ConsequenceReport.print(console, consequences);
      console.println(
          plan.stream().map(Outcome::node).anyMatch(consequences.failures()::containsKey)
              ? "\nA run would fail."
              : runner == null || plan.stream().allMatch(Outcome::isUsable)
                  ? "\nA run would do nothing."
                  : "\nA run would use " + ProgressDisplay.describe(runner) + ".");
    }
  }
}
