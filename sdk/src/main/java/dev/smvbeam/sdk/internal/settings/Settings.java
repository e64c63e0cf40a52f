package dev.smvbeam.sdk.internal.settings;

import dev.smvbeam.engine.internal.task.EngineSettings;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Secrets;
import dev.smvbeam.sdk.internal.file.Storage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's settings. {@code ${env:NAME}} in a value is filled in when the value is used.
 */
public final class Settings {
  public static final String DATA_DIR = "smv.dataDir";
  public static final String CONFIG_PREFIX = "smv.config.";
  public static final String PERSIST_FORMAT = "smv.sparkdf.defaultPersistFormat";
  public static final String STAGES = "smv.stages";
  public static final String SCHEMA_CONNECTION = "smv.schemaConn";

  public static final String RUN_DATE = "smv.runDate";

  public static final String OPENLINEAGE = "smv.openlineage";

  static final String RUNTIME_FILE = "smv.runtimeConfigFile";

  private static final String KERNEL_FILE = "smv.kernelConfigFile";
  static final String DIALECT = "smv.sql.dialect";
  private static final String INCREMENTAL = "smv.incremental";
  private static final String OPTIMIZE = "smv.optimize";
  private static final String MEMORY_BUDGET = "smv.memoryBudget";
  private static final String SPILL_DIR = "smv.spillDir";
  private static final String CONNECTION_PREFIX = "smv.conn.";
  private static final List<String> CONNECTION_KEYS =
      List.of("type", "path", "url", "driver", "user", "password", "schema", "uri", "timeZone");
  private static final List<String> KEYS =
      List.of(
          "smv.appName",
          "smv.appId",
          STAGES,
          DATA_DIR,
          "smv.inputDir",
          "smv.outputDir",
          "smv.historyDir",
          "smv.publishDir",
          "smv.lockDir",
          "smv.forceEdd",
          "smv.lock",
          PERSIST_FORMAT,
          "smv.hive.timeZone",
          "smv.jdbc.url",
          "smv.jdbc.driver",
          "smv.jdbc.user",
          "smv.jdbc.password",
          KERNEL_FILE,
          "smv.class_dir",
          RUNTIME_FILE,
          SCHEMA_CONNECTION,
          "smv.logLevel",
          RUN_DATE,
          DIALECT,
          OPTIMIZE,
          INCREMENTAL,
          MEMORY_BUDGET,
          SPILL_DIR,
          OPENLINEAGE + ".to",
          OPENLINEAGE + ".namespace",
          OPENLINEAGE + ".apiKey");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:([^}]*)\\}");

  /** A value as written, where it was written, and what a relative path in it is relative to. */
  record Entry(String value, String origin, String base) {}

  private final LocalDateTime started;
  private final Path appDir;
  private final Map<String, Entry> entries;
  private final Map<String, String> environment;

  Settings(Path appDir, Map<String, Entry> entries, Map<String, String> environment) {
    this(
        appDir,
        entries,
        environment,
        LocalDateTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MICROS));
  }

  private Settings(
      Path appDir,
      Map<String, Entry> entries,
      Map<String, String> environment,
      LocalDateTime started) {
    this.started = started;
    this.appDir = appDir;
    this.entries = entries;
    this.environment = environment;
  }

  /** For another process, with the variables that the values need. It holds passwords. */
  public Map<String, Object> toJson() {
    Map<String, Entry> all = new TreeMap<>(entries);
    Path kernelFile = localFile(KERNEL_FILE);
    if (kernelFile != null) {
      SettingsLoader.readProperties(kernelFile)
          .forEach(
              (key, value) ->
                  all.putIfAbsent(key, new Entry(value, KERNEL_FILE, appDir.toString())));
    }
    all.remove(KERNEL_FILE);
    if (path(DATA_DIR) == null && !environment.getOrDefault("DATA_DIR", "").isEmpty()) {
      all.put(DATA_DIR, new Entry(dataDir(), "DATA_DIR", appDir.toString()));
    }
    Map<String, Object> written = new TreeMap<>();
    Map<String, String> variables = new TreeMap<>();
    all.forEach(
        (key, entry) -> {
          written.put(key, List.of(entry.value, entry.origin, entry.base));
          VARIABLE
              .matcher(entry.value)
              .results()
              .map(variable -> variable.group(1))
              .filter(environment::containsKey)
              .forEach(name -> variables.put(name, environment.get(name)));
        });
    return Json.ordered("entries", written, "variables", variables);
  }

  /** A variable that was not sent is taken from this process. */
  public static Settings fromJson(Path appDir, Json json) {
    Map<String, Entry> entries = new TreeMap<>();
    Json written = json.object("entries");
    for (String key : written.entries().keySet()) {
      List<String> parts = written.texts(key);
      entries.put(key, new Entry(parts.get(0), parts.get(1), parts.get(2)));
    }
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.putAll(json.textMap("variables"));
    return new Settings(appDir, entries, environment);
  }

  /** The further settings files that these settings name, and that exist. */
  public List<Path> namedFiles() {
    return Stream.of(RUNTIME_FILE, KERNEL_FILE)
        .flatMap(key -> Stream.ofNullable(localFile(key)))
        .filter(Files::isRegularFile)
        .map(Path::normalize)
        .toList();
  }

  public Path appDir() {
    return appDir;
  }

  public String appName() {
    return get("smv.appName", "Smv Application");
  }

  public List<String> stages() {
    return Stream.of(get(STAGES, "").split("[,:]", -1))
        .map(String::strip)
        .filter(stage -> !stage.isEmpty())
        .distinct()
        .toList();
  }

  public @Nullable String get(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      return null;
    }
    return VARIABLE
        .matcher(entry.value)
        .replaceAll(
            variable -> {
              String value = environment.get(variable.group(1));
              if (value == null) {
                throw new SetupException(
                    key
                        + " in "
                        + entry.origin
                        + " needs the environment variable "
                        + variable.group(1)
                        + ", which is not set. Set it.");
              }
              return Matcher.quoteReplacement(value);
            });
  }

  public String get(String key, String otherwise) {
    return Objects.requireNonNullElse(get(key), otherwise);
  }

  public boolean flag(String key, boolean otherwise) {
    return switch (get(key, String.valueOf(otherwise)).toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default ->
          throw new SetupException(
              key + " cannot be " + Messages.quote(shown(key)) + ". Use true or false.");
    };
  }

  /** The URL or the file that OpenLineage events go to, if any. */
  public @Nullable String lineageDestination() {
    String key = OPENLINEAGE + ".to";
    return get(key, "").contains("://") ? get(key) : path(key);
  }

  public boolean isIncremental() {
    return flag(INCREMENTAL, true);
  }

  /** The same settings for a run that keeps no slices, and has its store in this directory. */
  public Settings forFullRunIn(String directory) {
    Map<String, Entry> other = new TreeMap<>(entries);
    Map.of(
            "smv.outputDir",
            directory,
            "smv.historyDir",
            directory,
            INCREMENTAL,
            "false",
            "smv.lock",
            "false")
        .forEach((key, value) -> other.put(key, new Entry(value, "--verify", directory)));
    return new Settings(appDir, other, environment, started);
  }

  /** How plans are run, where this many tasks run at once. */
  public EngineSettings engine(int parallelism) {
    String spillDir = path(SPILL_DIR);
    if (spillDir != null && !Storage.isLocal(spillDir)) {
      throw new SetupException(
          SPILL_DIR
              + " cannot be "
              + Messages.quote(shown(SPILL_DIR))
              + ". Name a folder on each worker's own disk.");
    }
    return new EngineSettings(
        flag(OPTIMIZE, true), parallelism, size(MEMORY_BUDGET), spillDir, runTime().toLocalDate());
  }

  public static Settings none() {
    return new Settings(Path.of("."), Map.of(), Map.of());
  }

  /**
   * The start of {@code smv.runDate}, or else the moment, in UTC, at which the settings were read.
   */
  public LocalDateTime runTime() {
    try {
      return get(RUN_DATE) == null ? started : LocalDate.parse(get(RUN_DATE, "")).atStartOfDay();
    } catch (DateTimeParseException e) {
      throw new SetupException(
          "The run's date cannot be "
              + Messages.quote(shown(RUN_DATE))
              + ". Use a day such as 2024-05-31.",
          e);
    }
  }

  /** 0 if it is not set. */
  private long size(String key) {
    Matcher size = Pattern.compile("(?i)(\\d{1,9})\\s*([kmg]?)b?").matcher(get(key, "0"));
    if (!size.matches()) {
      throw new SetupException(
          key + " cannot be " + Messages.quote(shown(key)) + ". Use a size such as 64m.");
    }
    return Long.parseLong(size.group(1))
        << (size.group(2).isEmpty()
            ? 0
            : 10 * (1 + "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT))));
  }

  /** The value as it may be printed: passwords masked, environment variables by their names. */
  public String shown(String key) {
    Entry entry = entries.get(key);
    return entry == null ? "" : Secrets.mask(key, entry.value);
  }

  public Map<String, String> allShown() {
    Map<String, String> all = new TreeMap<>();
    entries.keySet().forEach(key -> all.put(key, shown(key)));
    return all;
  }

  /** The keys that start with {@code prefix}, without it. */
  public List<String> keysUnder(String prefix) {
    return entries.keySet().stream()
        .filter(key -> key.startsWith(prefix))
        .map(key -> key.substring(prefix.length()))
        .toList();
  }

  public String dataDir() {
    String configured = path(DATA_DIR);
    String fallback = environment.get("DATA_DIR");
    if (configured != null) {
      return configured;
    } else if (fallback == null || fallback.isEmpty()) {
      throw new SetupException(
          "No data directory is set. Put \"smv.dataDir = data\" in "
              + appDir.resolve("conf/smv-app-conf.props")
              + ", pass --data-dir, or set DATA_DIR.");
    }
    return Storage.absolute(fallback);
  }

  /**
   * The directory for {@code input}, {@code output}, {@code history}, {@code publish} or {@code
   * lock}.
   */
  public String dir(String purpose) {
    String configured = path("smv." + purpose + "Dir");
    return configured != null ? configured : Storage.join(dataDir(), purpose);
  }

  /**
   * Resolves a dataset's path against its connection's, or without one against {@code
   * dir(purpose)}.
   */
  public String locate(String path, @Nullable String connection, String purpose) {
    if (connection == null) {
      boolean standsAlone = path.startsWith("/") || !Storage.isLocal(path);
      return standsAlone ? Storage.absolute(path) : Storage.resolve(dir(purpose), path);
    }
    String key = connectionPrefix(connection, "hdfs") + "path";
    String base = path(key);
    if (base == null) {
      throw new SetupException("The connection " + connection + " has no path. Set " + key + ".");
    }
    return Storage.resolve(base, path);
  }

  /** Checks that the connection exists and is of that type, and returns the start of its keys. */
  public String connectionPrefix(String name, String type) {
    String prefix = CONNECTION_PREFIX + name + ".";
    String actual = get(prefix + "type");
    if (actual == null) {
      List<String> defined =
          keysUnder(CONNECTION_PREFIX).stream()
              .filter(key -> key.endsWith(".type"))
              .map(key -> key.substring(0, key.lastIndexOf('.')))
              .toList();
      throw new SetupException(
          "There is no connection "
              + Messages.quote(name)
              + "."
              + Messages.didYouMean(name, defined)
              + " To define it, put \""
              + prefix
              + "type = "
              + type
              + "\" in conf/connections.props.");
    } else if (!actual.equalsIgnoreCase(type)) {
      throw new SetupException(
          "The connection "
              + name
              + " has the type "
              + Messages.quote(actual)
              + ", but this dataset needs one of type "
              + type
              + ". Change "
              + prefix
              + "type, or name another connection.");
    }
    return prefix;
  }

  /** The entries of {@code smv.kernelConfigFile}, and over them the {@code spark.} keys. */
  public Map<String, String> engineProperties() {
    return engineProperties(entry -> true);
  }

  /**
   * The same, less those whose variables are not set: a command that reaches no cluster must not
   * need its keys.
   */
  public Map<String, String> storageProperties() {
    return engineProperties(
        entry ->
            VARIABLE
                .matcher(entry.value)
                .results()
                .allMatch(variable -> environment.containsKey(variable.group(1))));
  }

  private Map<String, String> engineProperties(Predicate<Entry> isWanted) {
    Path file = localFile(KERNEL_FILE);
    Map<String, String> properties =
        file == null ? new TreeMap<>() : SettingsLoader.readProperties(file);
    entries.forEach(
        (key, entry) -> {
          if (key.startsWith("spark.") && isWanted.test(entry)) {
            properties.put(key, get(key, ""));
          }
        });
    return properties;
  }

  /** A notice for each key that has no effect, and each named file that is missing. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>();
    entries.forEach(
        (key, entry) -> {
          String stem = key.substring(0, key.lastIndexOf('.') + 1);
          List<String> known = new ArrayList<>(KEYS);
          if (key.startsWith(CONNECTION_PREFIX)) {
            known = CONNECTION_KEYS.stream().map(last -> stem + last).toList();
          } else if (key.split("\\.", 3).length == 3) {
            String rest = key.split("\\.", 3)[2];
            known.add(
                rest.contains(".") && !key.startsWith(CONFIG_PREFIX)
                    ? CONNECTION_PREFIX + rest
                    : CONFIG_PREFIX + rest);
          }
          if (!known.contains(key) && !key.startsWith(CONFIG_PREFIX) && !key.startsWith("spark.")) {
            String guess =
                Messages.didYouMean(
                    key.startsWith("smv") || key.contains(".") ? key : "smv." + key, known);
            if (key.startsWith("smv.") || !guess.isEmpty()) {
              notices.add("The setting " + key + " in " + entry.origin + " has no effect." + guess);
            }
          }
        });
    for (String key : List.of(RUNTIME_FILE, KERNEL_FILE)) {
      Path file = localFile(key);
      if (file != null && !Files.isRegularFile(file)) {
        notices.add(key + " names " + file + ", which does not exist.");
      }
    }
    return notices;
  }

  /**
   * A settings file that {@code key} names: relative to the application, or else to its conf
   * folder.
   */
  @Nullable Path localFile(String key) {
    String name = get(key);
    if (name == null) {
      return null;
    }
    Path inConf = appDir.resolve("conf").resolve(name);
    return !Files.exists(appDir.resolve(name)) && Files.exists(inConf)
        ? inConf
        : appDir.resolve(name);
  }

  private @Nullable String path(String key) {
    Entry entry = entries.get(key);
    return entry == null || entry.value.isEmpty()
        ? null
        : Storage.resolve(entry.base, get(key, ""));
  }
}
