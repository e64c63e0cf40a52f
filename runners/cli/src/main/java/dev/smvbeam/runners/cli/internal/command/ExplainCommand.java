package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.engine.internal.beam.Explanation;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.PlanPrinter;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Explainer;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.schema.internal.Json;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print a dataset's plan, as it is written and as it will run.",
    footer = {"  smv explain AmountByZip", "  smv explain AmountByZip --analyze"})
final class ExplainCommand extends BaseCommand {

  @Parameters(paramLabel = "NAME", description = "A dataset, by name or by the end of it.")
  String name = "";

  @Option(
      names = "--analyze",
      order = 1,
      description = "Run it, and add each operator's true rows and time. Its result is not stored.")
  boolean analyze;

  @Option(names = "--json", order = 2, description = "Print one JSON object.")
  boolean json;

  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Override
  int execute(Console console) {
    try (Application app = appOptions.load(console);
        Survey survey = new Survey(app)) {
      Node node = app.graph().find(name);
      if (!analyze) {
        print(console, node, new Explainer(survey).explain(node));
        return 0;
      }
      try (Engines engines = new Engines(engine.choice());
          Session session = new Session(app, engines, false, console);
          Progress progress = Progress.watch()) {
        int code =
            session.reportFailures(
                session.run.execute(Explainer.storedDependencies(node), false), verbose);
        if (code == 0) {
          print(console, node, new Explainer(survey).analyze(node, session.engines, progress));
        }
        return code;
      }
    }
  }

  private void print(Console console, Node node, Explainer.Result result) {
    if (json) {
      console.println(
          Json.write(
              Json.ordered(
                  "fqn",
                  node.fqn(),
                  "written",
                  toJson(result.explanation().asWritten()),
                  "optimized",
                  toJson(result.explanation().asRun(result.measured())))));
    } else {
      console.print(PlanPrinter.text(result));
    }
  }

  private static List<Map<String, Object>> toJson(List<Explanation.Line> lines) {
    return lines.stream()
        .map(
            line ->
                Json.ordered(
                    "depth",
                    line.depth(),
                    "operator",
                    line.text(),
                    "estimatedRows",
                    line.estimatedRows(),
                    "rows",
                    line.rows(),
                    "seconds",
                    line.seconds()))
        .toList();
  }
}
