package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.suggest.Suggestions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Learn rules from a file or a dataset, and print them as a dqm() method.",
    footer = {"  smv suggest accounts.csv", "  smv suggest AmountByZip --warn-only"})
final class SuggestCommand extends BaseCommand {
  @Parameters(paramLabel = "TABLE", description = "A file, a folder or a dataset.")
  String name = "";

  @Option(
      names = "--warn-only",
      order = 1,
      description = "Write rules that count the rows which break them, and keep those rows.")
  boolean onlyWarns;

  @Mixin Operands.Options options = new Operands.Options();

  @Override
  int execute(Console console) {
    try (Operands operands = new Operands(options, console)) {
      Suggestions found = Suggestions.of(operands.open(name), operands::query);
      console.print(found.method(onlyWarns));
      console.flush();
      found.totalsNotice().ifPresent(console::notice);
      found.notices().forEach(console::notice);
      return 0;
    }
  }
}
