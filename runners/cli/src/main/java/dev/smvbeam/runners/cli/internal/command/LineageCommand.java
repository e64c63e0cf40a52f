package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.LineageReport;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.lineage.NamedColumn;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.schema.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Trace a column to its input columns, or to the columns that it feeds. It runs nothing.",
    footer = {"  smv lineage AmountByZip.total", "  smv lineage Accounts.amt --downstream --json"})
final class LineageCommand extends BaseCommand {
  @Parameters(
      paramLabel = "NAME.COLUMN",
      description = "A dataset, by name or by the end of it, and one of its columns.")
  String name = "";

  @Option(
      names = "--downstream",
      order = 1,
      description = "List the columns that a change of this one can reach.")
  boolean downstream;

  @Option(names = "--json", order = 2, description = "Print one JSON object.")
  boolean json;

  // Unused, but accepted, so that the flags of a run can be repeated.
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Override
  int execute(Console console) {
    try (Application app = appOptions.load(console);
        Survey survey = new Survey(app)) {
      NamedColumn column = NamedColumn.find(survey, app.graph(), name);
      LineageReport report =
          downstream
              ? LineageReport.downstream(survey, app.graph(), column)
              : LineageReport.upstream(survey, column);
      console.print(json ? Json.write(report.json()) + "\n" : report.text());
      return 0;
    }
  }
}
