package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.RowPrinter;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Print a dataset's rows, running it first if it is stale.",
    footer = {"  smv show AmountByZip", "  smv show Accounts --json --limit 100"})
final class ShowCommand extends BaseCommand {
  @Mixin RowOptions rows = new RowOptions();
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Override
  int execute(Console console) {
    try (Application app = appOptions.load(console);
        Engines engines = new Engines(engine.choice());
        Session session = new Session(app, engines, false, console)) {
      Node node = app.graph().find(rows.dataset);
      int code = session.reportFailures(session.run.execute(List.of(node), false), verbose);
      if (code == 0) {
        RowPrinter.print(console, session.run, node, rows.json, rows.limit());
      }
      return code;
    }
  }
}
