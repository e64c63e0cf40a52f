package dev.smvbeam.runners.cli.internal.options;

import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.submit.SubmittedApp;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.spark.internal.SparkDriver;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.settings.SettingsLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that find an application and its settings. */
public final class AppOptions {
  private static final String LOG_FILE = "org.slf4j.simpleLogger.logFile";

  @Option(
      names = "--smv-app-dir",
      order = 50,
      paramLabel = "DIR",
      description = "The application's folder (default: the working directory).")
  public Path appDir = Path.of("");

  @Option(
      names = "--smv-props",
      order = 51,
      arity = "1..*",
      paramLabel = "KEY=VALUE",
      description = "Settings that beat those in files.")
  List<String> properties = new ArrayList<>();

  @Option(
      names = "--data-dir",
      order = 52,
      paramLabel = "DIR",
      description = "Holds the next four by default.")
  @Nullable String dataDir;

  @Option(
      names = "--run-date",
      order = 51,
      paramLabel = "DAY",
      description = "The day that CURRENT_DATE is, such as 2024-05-31 (default: today, in UTC).")
  @Nullable String runDate;

  @Option(
      names = "--input-dir",
      order = 53,
      paramLabel = "DIR",
      description = "Where inputs are read.")
  @Nullable String inputDir;

  @Option(
      names = "--output-dir",
      order = 54,
      paramLabel = "DIR",
      description = "Where results are stored.")
  @Nullable String outputDir;

  @Option(
      names = "--history-dir",
      order = 55,
      paramLabel = "DIR",
      description = "Where past runs are listed.")
  @Nullable String historyDir;

  @Option(names = "--hostory-dir", hidden = true)
  @Nullable String historyDirAsSmvSpeltIt;

  @Option(
      names = "--publish-dir",
      order = 56,
      paramLabel = "DIR",
      description = "Where --publish writes.")
  @Nullable String publishDir;

  @Option(
      names = "--app-jar",
      order = 57,
      paramLabel = "JAR",
      description = "The application, prebuilt; its sources are then not compiled.")
  @Nullable Path appJar;

  @Option(
      names = "--jars",
      order = 58,
      split = ",",
      paramLabel = "JAR",
      description = "Libraries besides those in lib/.")
  public List<Path> jars = new ArrayList<>();

  private @Nullable SubmittedApp submitted;
  private @Nullable String lineageDestination;

  public void storeIn(String directory) {
    outputDir = directory;
  }

  public void sendLineageTo(String destination) {
    lineageDestination = destination;
  }

  /** In a driver of spark-submit, the application comes from the jar. */
  public void useSubmitted(SubmittedApp app) {
    submitted = app;
  }

  public boolean isSubmitted() {
    return submitted != null;
  }

  public Application load(Console console) {
    return load(console, settings -> {});
  }

  /** {@code meanwhile} may run on another thread, if the sources must be compiled. */
  public Application load(Console console, Consumer<Settings> meanwhile) {
    if (submitted != null) {
      return submitted.load(settings(), console);
    }
    if (!Files.isDirectory(appDir)) {
      throw new SetupException("There is no folder " + appDir + ". Check --smv-app-dir.");
    }
    Settings settings = settings();
    settings.notices().forEach(console::notice);
    sendLogsToFile(settings.get("smv.logLevel", "warn"));
    return Application.load(settings, appJar, jars, () -> meanwhile.accept(settings));
  }

  /** As {@link #load}, for an application whose notices have been given. */
  public Application reload() {
    return Application.load(settings(), appJar, jars);
  }

  /** Where there is no application, takes an empty jar for one, with a store that does not last. */
  public void standIn(Path emptyJar, String store) {
    if (!Files.isDirectory(appDir)) {
      throw new SetupException("There is no folder " + appDir + ". Check --smv-app-dir.");
    }
    sendLogsToFile("warn");
    appJar = emptyJar;
    outputDir = store + "/output";
    historyDir = store + "/history";
    properties.add(Settings.STAGES + "=");
    try {
      String unused = settings().dataDir();
    } catch (SetupException notSet) {
      dataDir = ".";
    }
  }

  public boolean overridesSettings() {
    return !properties.isEmpty()
        || Stream.of(
                runDate,
                dataDir,
                inputDir,
                outputDir,
                historyDir,
                historyDirAsSmvSpeltIt,
                publishDir)
            .anyMatch(Objects::nonNull);
  }

  public Settings settings() {
    Settings settings =
        submitted == null ? settingsIn(appDir) : submitted.settings(appDir, this::settingsIn);
    Storage.configure(settings.storageProperties());
    if (submitted != null) { // What spark-submit was told beats the application's settings.
      Storage.configure(SparkDriver.settings());
    }
    return settings;
  }

  /**
   * From the files in {@code home}, whose relative paths are still those of the application's
   * folder.
   */
  public Settings settingsIn(Path home) {
    return loaderIn(home).load();
  }

  public Settings settingsWithStoreIn(String directory) {
    return loaderIn(appDir)
        .set("smv.outputDir", directory + "/output")
        .set("smv.historyDir", directory + "/history")
        .load();
  }

  private SettingsLoader loaderIn(Path home) {
    return new SettingsLoader(home)
        .relativeTo(appDir)
        .setAll(properties)
        .set(Settings.RUN_DATE, runDate)
        .set(Settings.DATA_DIR, dataDir)
        .set("smv.inputDir", inputDir)
        .set("smv.outputDir", outputDir)
        .set("smv.historyDir", historyDirAsSmvSpeltIt)
        .set("smv.historyDir", historyDir)
        .set("smv.publishDir", publishDir)
        .set(Settings.OPENLINEAGE + ".to", lineageDestination);
  }

  /** The files and folders that hold the application's code and settings. */
  public List<Path> sources() {
    return Stream.of(
            Stream.of("src/main", "conf", "lib").map(appDir::resolve),
            Stream.ofNullable(appJar),
            jars.stream())
        .flatMap(paths -> paths)
        .map(Path::toAbsolutePath)
        .toList();
  }

  public boolean hasApplication() {
    return appJar != null || isSubmitted() || Files.isDirectory(appDir.resolve("src/main/java"));
  }

  /**
   * The logger opens its file on first use, so a command that starts no engine keeps the last log.
   * Without an application there is none.
   */
  public void sendLogsToFile(String level) {
    // JDBC drivers log this way, to the terminal, and may show a URL with its password.
    LogManager.getLogManager().reset();
    Path work = Application.workDir(appDir.toAbsolutePath().normalize());
    boolean hasPlace = hasApplication() && (work.toFile().mkdirs() || Files.isDirectory(work));
    System.setProperty(Console.LOG_LEVEL, hasPlace ? level : "off");
    if (hasPlace && System.getProperty(LOG_FILE) == null) {
      System.setProperty(LOG_FILE, work.resolve("engine.log").toString());
    }
  }
}
