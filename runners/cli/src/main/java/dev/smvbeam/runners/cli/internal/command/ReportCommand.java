package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.report.ReportData;
import dev.smvbeam.runners.cli.internal.report.ReportPage;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Write the lineage, checks and profiles as one HTML file. It runs nothing.",
    footer = {"  smv report", "  smv report -o may.html --no-samples"})
final class ReportCommand extends BaseCommand {
  @Option(
      names = "-o",
      order = 1,
      paramLabel = "FILE",
      description = "Where to write (default: report.html in the output directory).")
  @Nullable String output;

  @Option(names = "--no-samples", order = 2, description = "Leave out every cell value.")
  boolean hidesValues;

  // Unused, but accepted, so that the flags of a run can be repeated.
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Override
  int execute(Console console) {
    try (Application app = appOptions.load(console);
        Survey survey = new Survey(app)) {
      console.save(
          ReportPage.of(new ReportData(app, survey, !hidesValues).toJson()),
          output != null ? output : new Store(app.settings()).path("report.html"));
      return 0;
    }
  }
}
