package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.runners.cli.internal.diff.Diff;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.DiffReport;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Json;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Compare two files or datasets, or a module with its previous result.",
    footer = {
      "  smv diff old.csv new.csv --key id",
      "  smv diff AmountByZip --key zip",
      "  smv diff AmountByZip expected.csv --exit-code"
    })
final class DiffCommand extends BaseCommand {
  @Parameters(
      paramLabel = "TABLE",
      arity = "1..2",
      description = "Two files or datasets, the earlier first; or one module.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--key",
      order = 1,
      split = ",",
      paramLabel = "COLUMN",
      description = "Pair rows by these columns, and report the cells that changed.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--samples",
      order = 2,
      paramLabel = "N",
      description = "How many examples to show of each difference (default: 5).")
  int samples = 5;

  @Option(names = "--json", order = 3, description = "Print one JSON object.")
  boolean json;

  @Option(names = "--exit-code", order = 4, description = "Exit with 1 if the tables differ.")
  boolean failsOnDifference;

  @Mixin Operands.Options options = new Operands.Options();

  @Override
  int execute(Console console) {
    try (Operands operands = new Operands(options, console)) {
      List<Table> tables =
          names.size() == 2
              ? names.stream().map(operands::open).toList()
              : withPrevious(operands, names.get(0));
      DiffReport report =
          new DiffReport(
              tables.get(0),
              tables.get(1),
              operands.query(
                  tables, rows -> new Diff(keys, samples).apply(rows.get(0), rows.get(1))));
      console.println(json ? Json.write(report.toJson()) : report.toText(!keys.isEmpty()));
      return failsOnDifference && report.hasDifferences() ? 1 : 0;
    }
  }

  private static List<Table> withPrevious(Operands operands, String name) {
    if (operands.isFile(name)) {
      throw new SetupException(
          "A file needs something to be compared with. Name a second file or a dataset.");
    }
    Metadata current = operands.result(name);
    Store store = operands.store();
    Metadata previous =
        store.history(current.fqn()).before(current.key()).records().stream()
            .findFirst()
            .map(run -> store.find(run.fqn(), run.key()))
            .orElseThrow(
                () ->
                    new SetupException(
                        current.fqn()
                            + " has no previous result: it is not stored, has run only once, or was cleaned. Name a second table."));
    return List.of(
        Table.of(
            previous.fqn() + " of " + previous.timestamp().replaceFirst("\\.\\d+", ""),
            store,
            previous),
        Table.of("now", store, current));
  }
}
