package dev.smvbeam.runners.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.runners.cli.internal.Profiles;
import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.DatasetList;
import dev.smvbeam.runners.cli.internal.print.RowPrinter;
import dev.smvbeam.runners.cli.internal.print.Summary;
import dev.smvbeam.runners.cli.internal.publish.TablePublisher;
import dev.smvbeam.runners.cli.internal.submit.Submission;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.GraphText;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Query;
import dev.smvbeam.runners.core.internal.run.Run;
import dev.smvbeam.runners.core.internal.run.WrittenOutputs;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Publisher;
import dev.smvbeam.runners.spark.internal.SparkSubmit;
import dev.smvbeam.runners.spark.internal.SubmitArguments;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.EddReport;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Run what changed, and store the results.",
    footer = {
      "  smv run --run-app",
      "  smv run -m AmountByZip --export-csv out",
      "  smv run -s etl --runner spark --smv-props smv.config.rate=0.2",
      "  smv run --run-app --data-dir hdfs:///shop -- --master yarn --num-executors 20"
    })
final class RunCommand extends BaseCommand {
  private static final int TARGETS_PREVIEWED = 5;
  private static final int ROWS_PREVIEWED = 5;
  private static final String EDD = "_edd";

  @Mixin Targets targets = new Targets();
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin AppOptions appOptions = new AppOptions();

  @Option(names = "--dead", order = 10, description = "Only list the datasets that feed no output.")
  boolean dead;

  @Option(
      names = "--dry-run",
      order = 11,
      description = "Only say what would run, as smv plan does.")
  boolean dryRun;

  @Option(
      names = {"-g", "--graph"},
      order = 12,
      description = "Only write the graph to APPNAME.dot.")
  boolean graph;

  @Option(
      names = "--publish",
      order = 13,
      paramLabel = "VERSION",
      description = "Copy the targets to the publish directory as CSV with schema.")
  @Nullable String version;

  @Option(
      names = "--export-csv",
      order = 14,
      paramLabel = "DIR",
      description = "Write each target as one CSV file with a header, for people.")
  @Nullable String exportDir;

  @Option(
      names = "--publish-hive",
      order = 13,
      description = "Replace the Hive table that each output's tableName() names.")
  boolean toHive;

  @Option(
      names = "--publish-jdbc",
      order = 13,
      description = "Append each output to its tableName() in the database at smv.jdbc.url.")
  boolean toJdbc;

  @Option(
      names = "--no-formula-guard",
      order = 15,
      description = "Export text such as =1+1 with no apostrophe before it.")
  boolean unguarded;

  @Option(
      names = "--edd",
      order = 16,
      description = "Also profile each target, and keep the profile in its metadata.")
  boolean edd;

  @Option(
      names = "--verify",
      order = 17,
      description = "Also compute everything in full, and report any difference.")
  boolean verify;

  @Option(
      names = "--watch",
      order = 18,
      description = "Stay running, and run again after each edit or change of an input file.")
  boolean watch;

  @Option(
      names = "--openlineage",
      order = 19,
      paramLabel = "FILE|URL",
      description = "Send OpenLineage events of the jobs there.")
  void sendLineageTo(String destination) {
    appOptions.sendLineageTo(destination);
  }

  /** A prefix that meant --output-dir before there was --openlineage. */
  @Option(names = "--o", hidden = true)
  void storeIn(String directory) {
    appOptions.storeIn(directory);
  }

  /** Prefixes that meant --verbose before there was --verify. */
  @Option(
      names = {"--v", "--ve", "--ver"},
      hidden = true)
  void beVerbose(boolean isAsked) {
    verbose |= isAsked;
  }

  @Option(names = "--json", order = 30, description = "Print the outcome as one JSON object.")
  boolean json;

  @Option(
      names = "--spark-home",
      order = 42,
      paramLabel = "DIR",
      description =
          "Submit with this Spark (default: SPARK_HOME). All that follows \"--\" goes to its spark-submit.")
  @Nullable String sparkHome;

  /** Lasts for all the runs of one command. */
  private final WrittenOutputs written = new WrittenOutputs();

  private List<String> arguments = List.of();
  private @Nullable List<String> engineArguments;

  @Override
  List<String> ownArguments(List<String> all) {
    int dashes = all.indexOf("--");
    arguments = dashes < 0 ? all : all.subList(0, dashes);
    engineArguments = dashes < 0 ? null : all.subList(dashes + 1, all.size());
    return arguments;
  }

  @Override
  int execute(Console console) {
    if (targets.isEmpty() && !dead && !graph) {
      throw new SetupException(
          "Say what to run: --run-app for all outputs, -s STAGE, or -m MODULE.");
    } else if (version != null
        && (version.isBlank()
            || version.startsWith("/")
            || ("/" + version + "/").contains("/../"))) {
      throw new SetupException(
          "--publish cannot be "
              + Messages.quote(version)
              + ". Use the name of a version, such as v1; --publish-dir sets the place.");
    } else if (watch) {
      return watch(console);
    }
    try (Engines engines = new Engines(engine::choice);
        Application app = appOptions.load(console, settings -> warmUp(engines, settings))) {
      if (dead) {
        DatasetList.print(console, app, app.graph().dead(), json);
      } else if (dryRun) {
        PlanCommand.print(console, app, targets, engine, json);
      } else if (graph) {
        String name = app.settings().appName();
        console.save(GraphText.dot(app.graph(), name), name.replace('/', '_') + ".dot");
      } else {
        List<Node> chosen = targets.in(app.graph());
        return submits(app.settings()) ? submit(console, app) : run(console, app, engines, chosen);
      }
      return 0;
    }
  }

  private int watch(Console console) {
    if (dead
        || dryRun
        || graph
        || toHive
        || toJdbc
        || version != null
        || appOptions.isSubmitted()
        || submits(appOptions.settings())) {
      throw new SetupException(
          "--watch runs on this machine, and publishes nothing. Leave it out, or leave out --dead, --dry-run, --graph, the --publish options and any cluster.");
    }
    try (Engines engines = new Engines(engine::choice)) {
      new Watcher(appOptions, console, verbose)
          .watch(targets, (app, chosen) -> run(console, app, engines, chosen));
    }
    return Interruption.EXIT_CODE;
  }

  /** Spark starts while the compiler works, since a run that compiles is likely to need it. */
  private void warmUp(Engines engines, Settings settings) {
    if (!dead && !dryRun && !graph && engine.namesPlainSpark() && !submits(settings)) {
      engines.startSpark(settings);
    }
  }

  /** False for a run in this process. */
  private boolean submits(Settings settings) {
    if (appOptions.isSubmitted()) {
      return false;
    } else if (engine.namesOtherThanSpark()) {
      engine.beamOptions.addAll(requireNonNullElse(engineArguments, List.of()));
      return false;
    }
    return engineArguments != null
        || sparkHome != null
        || !requireNonNullElse(master(settings), "local").startsWith("local");
  }

  private @Nullable String master(Settings settings) {
    return engine.master != null ? engine.master : settings.engineProperties().get("spark.master");
  }

  private int submit(Console console, Application app) {
    SparkSubmit sparkSubmit = SparkSubmit.find(sparkHome);
    SubmitArguments options =
        new SubmitArguments(
            requireNonNullElse(engineArguments, List.of()),
            master(app.settings()),
            app.settings().engineProperties(),
            sparkSubmit.defaultsFile());
    List<String> forDriver = new ArrayList<>(List.of("run"));
    forDriver.addAll(arguments);
    if (exportDir != null) {
      if (options.isClusterMode() && Storage.isLocal(exportDir)) {
        console.say(
            "Warning: in cluster mode, --export-csv writes to the driver's machine, unless it names a URL.");
      }
      forDriver.add("--export-csv=" + Storage.absolute(exportDir));
    }
    return new Submission(app, console, sparkSubmit, options).run(forDriver);
  }

  private int run(Console console, Application app, Engines engines, List<Node> chosen) {
    TablePublisher tables = new TablePublisher(app.settings(), chosen, toHive, toJdbc);
    try (Session session = new Session(app, engines, targets.force, console)) {
      session.run.skip(written);
      List<Outcome> outcomes = session.run.execute(chosen, true);
      List<Node> skipped =
          outcomes.stream()
              .filter(outcome -> outcome.metadata() == null)
              .map(Outcome::node)
              .toList();
      boolean isWhole = outcomes.stream().allMatch(Outcome::isUsable);
      if (json) {
        Summary.printJson(console, session.run.runner(), outcomes, Map.of());
      } else {
        Summary.printTable(console, outcomes);
        Summary.printChecks(console, outcomes);
        // Reading results back would take longer than all the rest of a run that had nothing to do.
        outcomes.stream()
            .filter(
                outcome ->
                    outcome.status() == Outcome.Status.RAN && chosen.contains(outcome.node()))
            .limit(TARGETS_PREVIEWED)
            .forEach(outcome -> preview(console, session.run, outcome.node()));
      }
      boolean profilesAll = app.settings().flag("smv.forceEdd", false);
      outcomes.stream()
          .filter(Outcome::isUsable)
          .map(Outcome::node)
          .filter(
              node ->
                  (edd && chosen.contains(node) && !skipped.contains(node))
                      || (profilesAll && node.isStored()))
          .forEach(
              node ->
                  profile(console, new Query(session.engines, app.settings()), session.run, node));
      console.flush();
      boolean differs = verify && isWhole && !session.verify(app, chosen, outcomes);
      if (isWhole && !differs) {
        if (outcomes.stream().allMatch(outcome -> outcome.status() == Outcome.Status.CACHED)) {
          console.say(
              "Nothing has changed. To see a result: smv show " + chosen.get(0).simpleName());
        }
        chosen.stream()
            .filter(node -> !skipped.contains(node))
            .forEach(node -> copyOut(console, app, session, node));
        tables.publish(session.run, session.engines, console);
      } else if (version != null || exportDir != null || toHive || toJdbc) {
        console.notice("Nothing is published or exported, since not every dataset is up to date.");
      }
      return Math.max(differs ? 1 : 0, session.reportFailures(outcomes, verbose));
    }
  }

  private static void preview(Console console, Run run, Node node) {
    console.println("\n" + node);
    RowPrinter.print(console, run, node, false, ROWS_PREVIEWED);
  }

  private void profile(Console console, Query query, Run run, Node node) {
    Metadata result = run.result(node);
    if (!result.json().has(EDD)) {
      RowSource rows = run.store().rows(result);
      List<Row> figures =
          query
              .run(
                  List.of(rows),
                  result.textBytes(),
                  runner -> {},
                  tables -> tables.get(0).apply(Profiles.standard()))
              .rows();
      result =
          result.with(
              Map.of(EDD, Json.parse(EddReport.of(figures).inOrderOf(rows.schema()).toJson())));
      run.amend(node, result);
    }
    if (edd && !json) {
      console.print(
          "\nProfile of "
              + node
              + "\n"
              + EddReport.fromJson(Json.write(result.json().object(EDD))));
    }
  }

  private void copyOut(Console console, Application app, Session session, Node node) {
    Run run = session.run;
    Publisher publisher =
        new Query(session.engines, app.settings()).publisher(run.store(), run.runner());
    if (version != null) {
      console.say(
          "Published "
              + publisher.publish(
                  node.fqn(),
                  run.result(node),
                  Storage.join(app.settings().dir("publish"), version)));
    }
    if (exportDir != null) {
      console.say(
          "Exported " + publisher.export(node.fqn(), run.result(node), exportDir, !unguarded));
    }
  }
}
