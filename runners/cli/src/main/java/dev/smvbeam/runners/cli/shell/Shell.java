package dev.smvbeam.runners.cli.shell;

import static java.util.stream.Collectors.toMap;

import dev.smvbeam.io.hive.internal.HiveData;
import dev.smvbeam.io.hive.internal.TableId;
import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.runners.cli.internal.options.FileFormat;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.runners.cli.internal.print.DatasetList;
import dev.smvbeam.runners.cli.internal.print.LineageReport;
import dev.smvbeam.runners.cli.internal.print.PlanPrinter;
import dev.smvbeam.runners.cli.internal.print.TextTable;
import dev.smvbeam.runners.core.internal.app.Graph;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.lineage.NamedColumn;
import dev.smvbeam.runners.core.internal.run.Explainer;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Planner;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.DiscoveredSchema;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.SmvDataset;
import dev.smvbeam.sdk.internal.file.SchemaFiles;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.QuerySettings;
import dev.smvbeam.sdk.internal.verb.SqlQuery;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.SqlEngine;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The functions of {@code smv shell}, which imports them all. They work only there.
 *
 * <pre>{@code
 * df("EmploymentByState").apply(where(col("EMP").gt(1000)))
 * openCsv("input/accounts.csv").edd()
 * sql("select ST, count(*) as n from Employment group by ST")
 * }</pre>
 *
 * <p>A dataset may be named by the end of its name. A path is relative to {@code smv.dataDir}.
 */
public final class Shell {
  private Shell() {}

  /** A dataset's rows, computed and stored now if they are stale. */
  public static DataFrame df(String dataset) {
    Workspace space = Workspace.current();
    return space.resolve(space.find(dataset), Workspace.Mode.USUAL);
  }

  /** As {@link #df(String)}, for a class of the application or one declared at the prompt. */
  public static DataFrame df(Class<? extends SmvDataset> dataset) {
    Workspace space = Workspace.current();
    return space.resolve(space.find(dataset), Workspace.Mode.USUAL);
  }

  /** As {@link #df(Class)} of the object's class. */
  public static DataFrame df(SmvDataset dataset) {
    return df(dataset.getClass());
  }

  /** Computes a dataset and its ancestors, with their checks, and leaves the store as it is. */
  public static DataFrame quickRun(String dataset) {
    Workspace space = Workspace.current();
    return space.resolve(space.find(dataset), Workspace.Mode.UNSTORED);
  }

  /** Computes and stores a dataset and its ancestors, even if they are current. */
  public static DataFrame fullRun(String dataset) {
    Workspace space = Workspace.current();
    return space.resolve(space.find(dataset), Workspace.Mode.FORCED);
  }

  /** The rejects of a dataset's latest run, passed or failed. */
  public static DataFrame rejects(String dataset) {
    Workspace space = Workspace.current();
    Node node = space.find(dataset);
    Metadata latest = space.store().latest(node.fqn());
    if (latest == null) {
      throw new SetupException(
          node + " has not been checked yet. Run it first: df(\"" + node.simpleName() + "\")");
    }
    return space.rejects(visitor -> space.store().forEachReject(latest, visitor));
  }

  /**
   * A file, directory or glob, with its sibling schema or else a discovered one. Records that
   * cannot be read are set aside with a notice; {@link DataFrame#rejects} has them.
   */
  public static DataFrame openCsv(String path) {
    return Workspace.current().open(FileFormat.CSV, path, null, null);
  }

  public static DataFrame openCsv(String path, String schemaPath) {
    return Workspace.current().open(FileFormat.CSV, path, schemaPath, null);
  }

  public static DataFrame openFrl(String path) {
    return Workspace.current().open(FileFormat.FRL, path, null, null);
  }

  public static DataFrame openFrl(String path, String schemaPath) {
    return Workspace.current().open(FileFormat.FRL, path, schemaPath, null);
  }

  /** Reads each of the outermost elements that repeat as a row. */
  public static DataFrame openXml(String path) {
    return Workspace.current().open(FileFormat.XML, path, null, null);
  }

  public static DataFrame openXml(String path, String rowTag) {
    return Workspace.current().open(FileFormat.XML, path, null, rowTag);
  }

  public static DataFrame openParquet(String path) {
    return Workspace.current().open(FileFormat.PARQUET, path, null, null);
  }

  public static DataFrame openJson(String path) {
    return Workspace.current().open(FileFormat.JSON, path, null, null);
  }

  /** Reads a workbook that has one sheet. */
  public static DataFrame openExcel(String path) {
    return Workspace.current().open(FileFormat.XLSX, path, null, null);
  }

  public static DataFrame openExcel(String path, String sheet) {
    return Workspace.current().open(FileFormat.XLSX, path, null, sheet);
  }

  public static DataFrame openHive(String tableName) {
    Workspace space = Workspace.current();
    InputData table = HiveData.of(TableId.of(space.settings(), null, tableName));
    return DataFrame.unread(space, table.open(), table.bytes());
  }

  /**
   * A query over datasets, by their class names, and over tables named with {@link DataFrame#as}.
   */
  public static DataFrame sql(String query) {
    Workspace space = Workspace.current();
    QuerySettings settings = new QuerySettings(space.settings());
    SqlEngine.Query bound = settings.query(query, "the query", settings.dialect());
    Map<String, DataFrame> tables = space.tablesIn(bound);
    List<String> names = List.copyOf(tables.keySet());
    return DataFrame.derived(
        space,
        List.copyOf(tables.values()),
        (pipeline, rows) ->
            SqlQuery.apply(
                pipeline,
                bound,
                IntStream.range(0, names.size()).boxed().collect(toMap(names::get, rows::get))));
  }

  /** Prints a dataset's plan, as {@code smv explain} does. */
  public static void explain(String dataset) {
    Workspace space = Workspace.current();
    try (Survey survey = new Survey(space.app())) {
      space.console.print(PlanPrinter.text(new Explainer(survey).explain(space.find(dataset))));
    }
  }

  /** Prints where a column, named as {@code Dataset.column}, comes from. */
  public static void lineage(String column) {
    Workspace space = Workspace.current();
    try (Survey survey = new Survey(space.app())) {
      space.console.print(
          LineageReport.upstream(survey, NamedColumn.find(survey, space.app().graph(), column))
              .text());
    }
  }

  /** Drafts a file's schema as {@code NAME.schema.toBeReviewed} in the working directory. */
  public static void smvDiscoverSchemaToFile(String path) {
    smvDiscoverSchemaToFile(path, DiscoveredSchema.DEFAULT_SAMPLE);
  }

  /** As {@link #smvDiscoverSchemaToFile(String)}, from this many rows. */
  public static void smvDiscoverSchemaToFile(String path, long rows) {
    Workspace space = Workspace.current();
    String file = space.path(path);
    DiscoveredSchema schema = new FileOptions().discover(file, rows, null, space.console);
    schema.notices().forEach(space.console::notice);
    space.console.save(
        schema.toString(), Storage.nameOf(SchemaFiles.siblingOf(file)) + ".toBeReviewed");
  }

  /** Replaces the Hive table that an output's {@code tableName()} names. */
  public static void exportToHive(String dataset) {
    Workspace space = Workspace.current();
    space.exportToHive(space.find(dataset));
  }

  /** The dataset's own object, as in {@code getModel("Accounts").dqm()}. */
  public static SmvDataset getModel(String dataset) {
    return Workspace.current().find(dataset).dataset();
  }

  /** The fingerprint under which the dataset's result is, or would be, stored. */
  public static String dshash(String dataset) {
    Workspace space = Workspace.current();
    Node node = space.find(dataset);
    Planner planner = new Planner(space.app(), space.store(), false);
    List<Outcome> unused = planner.plan(List.of(node));
    return planner.keyOf(node);
  }

  /** The settings, with passwords masked. */
  public static Map<String, String> props() {
    return Workspace.current().settings().allShown();
  }

  public static void lsStage() {
    Workspace space = Workspace.current();
    space.settings().stages().forEach(space.console::println);
  }

  /** Lists the datasets: (I) inputs, (M) modules and (O) outputs. */
  public static void ls() {
    list(Graph::all);
  }

  public static void ls(String stage) {
    list(graph -> graph.inStage(stage));
  }

  /** Lists the datasets that feed no output. */
  public static void lsDead() {
    list(Graph::dead);
  }

  public static void ancestors(String dataset) {
    Node node = Workspace.current().find(dataset);
    list(graph -> Node.withAncestors(node.dependencies()));
  }

  public static void descendants(String dataset) {
    Node node = Workspace.current().find(dataset);
    list(
        graph ->
            graph.all().stream()
                .filter(other -> Node.withAncestors(other.dependencies()).contains(node))
                .toList());
  }

  private static void list(Function<Graph, List<Node>> choice) {
    Workspace space = Workspace.current();
    DatasetList.print(space.console, space.app(), choice.apply(space.app().graph()), false);
  }

  /** The metadata of the latest run of a dataset and of each of its ancestors, by name. */
  public static Map<String, Map<String, Object>> getRunInfo(String dataset) {
    Map<String, Map<String, Object>> info = new LinkedHashMap<>();
    latestRuns(dataset).forEach(run -> info.put(run.fqn(), run.json().entries()));
    return info;
  }

  /** Prints the main figures of {@link #getRunInfo}. */
  public static void showRunInfo(String dataset) {
    TextTable table =
        new TextTable(List.of("Dataset", "Checks", "Rows", "Rejected", "Seconds", "Started"))
            .alignRight(2, 3, 4);
    for (Metadata run : latestRuns(dataset)) {
      table.add(
          run.fqn(),
          run.passed() ? "passed" : "failed",
          Messages.number(run.rows()),
          Messages.number(run.rejected()),
          String.valueOf(run.seconds()),
          run.timestamp().replaceFirst("\\.\\d+", ""));
    }
    Workspace.current().console.print(table);
  }

  private static List<Metadata> latestRuns(String dataset) {
    Workspace space = Workspace.current();
    return Node.withAncestors(List.of(space.find(dataset))).stream()
        .flatMap(node -> Stream.ofNullable(space.store().latest(node.fqn())))
        .toList();
  }

  /** Runs a test class of the application, with Maven. */
  public static void runTest(String testName) {
    Workspace space = Workspace.current();
    MavenTest.run(space.settings().appDir(), testName, space.console);
  }

  /** SMV's name for {@link #getRunInfo}. */
  public static Map<String, Map<String, Object>> get_run_info(String dataset) {
    return getRunInfo(dataset);
  }

  /** SMV's name for {@link #showRunInfo}. */
  public static void show_run_info(String dataset) {
    showRunInfo(dataset);
  }

  /** SMV's name for {@link #runTest}. */
  public static void run_test(String testName) {
    runTest(testName);
  }

  /** The time in UTC. */
  public static LocalDateTime now() {
    return LocalDateTime.now(ZoneOffset.UTC).withNano(0);
  }

  public static void help() {
    Workspace.current().console.print(Resources.text("shell/help.txt"));
  }
}
