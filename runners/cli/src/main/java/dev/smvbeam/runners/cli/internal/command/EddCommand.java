package dev.smvbeam.runners.cli.internal.command;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.runners.cli.internal.Profiles;
import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.Edd;
import dev.smvbeam.sdk.EddReport;
import dev.smvbeam.sdk.internal.file.Storage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Profile the columns of a file or a dataset, or compare two profiles.",
    footer = {
      "  smv edd accounts.csv --histogram state --amount amt",
      "  smv edd AmountByZip -o may.json.gz",
      "  smv edd may.json.gz AmountByZip"
    })
final class EddCommand extends BaseCommand {
  @Parameters(
      paramLabel = "TABLE",
      arity = "1..2",
      description = "A file, a dataset, or a profile saved with -o. Two are compared.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--histogram",
      order = 1,
      split = ",",
      paramLabel = "COLUMN",
      description = "Also count each value of these columns.")
  List<String> histograms = new ArrayList<>();

  @Option(
      names = "--frequent",
      order = 2,
      split = ",",
      paramLabel = "COLUMN",
      description = "The same, the most frequent first.")
  List<String> frequencies = new ArrayList<>();

  @Option(
      names = "--amount",
      order = 3,
      split = ",",
      paramLabel = "COLUMN",
      description = "Also count these numbers in bins that widen.")
  List<String> amounts = new ArrayList<>();

  @Option(
      names = "--bin",
      order = 4,
      paramLabel = "COLUMN=WIDTH",
      description = "Also count these numbers in bins of one width.")
  Map<String, Double> bins = new LinkedHashMap<>();

  @Option(
      names = "--group-by",
      order = 5,
      split = ",",
      paramLabel = "COLUMN",
      description = "Profile each group.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--json",
      order = 6,
      description = "Print JSON Lines, one for each figure; for a comparison, one object.")
  boolean json;

  @Option(
      names = "-o",
      order = 7,
      paramLabel = "FILE",
      description = "Also save the profile, as FILE.json or FILE.json.gz.")
  @Nullable String output;

  @Option(names = "--exit-code", order = 8, description = "Exit with 1 if two profiles differ.")
  boolean failsOnDifference;

  @Mixin Operands.Options options = new Operands.Options();

  private static boolean isSaved(String name) {
    return name.matches(".*\\.json(\\.gz)?");
  }

  @Override
  int execute(Console console) {
    if (output != null && !isSaved(output)) {
      throw new SetupException(
          "-o cannot be "
              + Messages.quote(output)
              + ". End the name with .json or .json.gz, by which a saved profile is known.");
    }
    try (Operands operands = new Operands(options, console)) {
      List<EddReport> reports =
          names.stream()
              .map(
                  name ->
                      isSaved(name) ? EddReport.read(name) : profile(operands, operands.open(name)))
              .toList();
      EddReport last = reports.get(reports.size() - 1);
      if (output != null && output.endsWith(".gz")) {
        last.saveAsGZFile(output);
      } else if (output != null) {
        Storage.replace(Storage.absolute(output), last.toJson());
      }
      if (reports.size() == 1) {
        console.print(
            json
                ? Json.parse(last.toJson()).objects("figures").stream()
                    .map(figure -> Json.write(figure) + "\n")
                    .collect(joining())
                : last);
        return 0;
      }
      List<String> differences = reports.get(0).differences(last);
      console.println(
          json
              ? Json.write(
                  Json.ordered("matched", differences.isEmpty(), "differences", differences))
              : differences.isEmpty() ? "Matched" : "Not Match\n" + String.join("\n", differences));
      return failsOnDifference && !differences.isEmpty() ? 1 : 0;
    }
  }

  private EddReport profile(Operands operands, Table table) {
    return EddReport.of(operands.query(table, rows -> rows.apply(tasks())))
        .inOrderOf(table.rows().schema());
  }

  private Edd tasks() {
    Edd edd = Profiles.standard().groupBy(keys.toArray(String[]::new));
    edd = histograms.isEmpty() ? edd : edd.addHistogramTasks(histograms.toArray(String[]::new));
    edd =
        frequencies.isEmpty()
            ? edd
            : edd.addFrequencyHistogramTasks(frequencies.toArray(String[]::new));
    edd = amounts.isEmpty() ? edd : edd.addAmountHistogramTasks(amounts.toArray(String[]::new));
    for (Map.Entry<String, Double> bin : bins.entrySet()) {
      edd = edd.addBinnedHistogramTasks(bin.getValue(), bin.getKey());
    }
    return edd;
  }
}
