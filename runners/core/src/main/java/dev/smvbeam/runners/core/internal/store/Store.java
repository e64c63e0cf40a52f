package dev.smvbeam.runners.core.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.RejectFile;
import dev.smvbeam.engine.internal.audit.RowVisitor;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.RowSource;
import dev.smvbeam.sdk.spi.StoreFormat;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's results. Each job writes to a directory of its own, and a result exists once one
 * small file, renamed into place, lists what that directory holds. No directory is ever renamed.
 *
 * <pre>
 * output/FQN/run-ID/      parts and rejects; a subfolder for each input and ephemeral module
 * output/FQN/KEY.meta     the commit
 * output/FQN/latest.json  the latest run, passed or failed
 * history/FQN.hist        the latest runs that passed
 * history/FQN.crash       why the latest job ended in an error, if it did
 * </pre>
 */
public final class Store {
  static final String META = ".meta";
  static final String LATEST = "latest.json";

  static final Pattern META_NAME = Pattern.compile("[0-9a-f]{32}\\.meta");

  private final Settings settings;
  private final String root;
  private final StoreFiles files;

  public Store(Settings settings) {
    this.settings = settings;
    root = settings.dir("output");
    files = new StoreFiles(root);
  }

  /** The full path of one that is relative to the output directory. */
  public String path(String relative) {
    return files.path(relative);
  }

  public StoreFiles files() {
    return files;
  }

  String root() {
    return root;
  }

  /** A new directory for one job, relative to the output directory. */
  public static String newDirectory(String fqn) {
    return fqn + "/run-" + Storage.uniqueId();
  }

  /**
   * The result committed under this key, which may have been {@linkplain #damage damaged} since.
   */
  public @Nullable Metadata find(String fqn, String key) {
    return readMetadata(path(fqn + "/" + key + META));
  }

  /** The result that was used last, whatever its key. */
  public @Nullable Metadata previous(String fqn) {
    Metadata latest = latest(fqn);
    Metadata used = latest == null ? null : find(fqn, latest.key());
    return used != null
        ? used
        : Storage.list(path(fqn)).stream()
            .filter(file -> META_NAME.matcher(file.name()).matches())
            .max(Comparator.comparingLong(DataFile::modified))
            .map(file -> readMetadata(file.path()))
            .orElse(null);
  }

  /** Which of a result's files is missing or has another size; null if it is whole. */
  public @Nullable String damage(Metadata result) {
    for (Metadata member : Stream.concat(Stream.of(result), result.upstream().stream()).toList()) {
      String damage = files.damage(member.directory(), filesOf(member));
      if (damage != null) {
        return damage;
      }
    }
    return null;
  }

  private static Map<String, Long> filesOf(Metadata record) {
    Tally tally = record.tally();
    Map<String, Long> sizes = new TreeMap<>(tally.parts());
    sizes.putAll(tally.rejectFiles());
    return sizes;
  }

  public void commit(Metadata result) {
    Storage.replace(
        path(result.fqn() + "/" + result.key() + META), Json.writeIndented(result.json()));
  }

  /** Makes this the dataset's latest run, and enters it in the history if it passed. */
  public void remember(Metadata record) {
    rememberUnless(record, latest -> latest.directory().equals(record.directory()));
  }

  /**
   * As {@link #remember}, for an input: each job that reads it has its own record of it, and any
   * one of them will do.
   */
  public void rememberAny(Metadata record) {
    rememberUnless(
        record,
        latest ->
            latest.directory().equals(record.directory())
                || (latest.passed() && latest.key().equals(record.key())));
  }

  private void rememberUnless(Metadata record, Predicate<Metadata> isAsGood) {
    Metadata latest = latest(record.fqn());
    if (latest != null && isAsGood.test(latest)) {
      return;
    }
    if (record.passed()) {
      Storage.replace(
          historyPath(record.fqn()),
          Json.writeIndented(history(record.fqn()).with(record).toJson()));
    }
    Storage.replace(path(record.fqn() + "/" + LATEST), Json.writeIndented(record.brief().json()));
  }

  public @Nullable Metadata latest(String fqn) {
    return readMetadata(path(fqn + "/" + LATEST));
  }

  public void rememberCrash(String fqn, Crash crash) {
    Storage.replace(crashPath(fqn), Json.writeIndented(crash.toJson()));
  }

  /** Null unless the dataset's latest job ended in an error. */
  public @Nullable Crash crash(String fqn) {
    Json json = readVersioned(crashPath(fqn));
    return json == null ? null : Crash.fromJson(json);
  }

  public void forgetCrash(String fqn) {
    if (Storage.stat(crashPath(fqn)) != null) {
      Storage.delete(List.of(crashPath(fqn)));
    }
  }

  public History history(String fqn) {
    String path = historyPath(fqn);
    Json file = readVersioned(path);
    if (file == null && Storage.stat(path) != null) {
      throw new SetupException(
          "Cannot read the history "
              + path
              + ": it is damaged, or is not one of SMV for Beam. Move it away, or choose another --history-dir.");
    }
    return file == null ? History.NONE : History.fromJson(fqn, file);
  }

  private String crashPath(String fqn) {
    return Storage.join(settings.dir("history"), fqn + ".crash");
  }

  String historyPath(String fqn) {
    return Storage.join(settings.dir("history"), fqn + ".hist");
  }

  /** The parts that a tally lists; null if one is missing or has another size. */
  public static @Nullable List<DataFile> partsIn(String directory, Tally tally) {
    List<DataFile> parts =
        Storage.list(directory).stream()
            .filter(file -> Objects.equals(tally.parts().get(file.name()), file.size()))
            .toList();
    return parts.size() == tally.parts().size() ? parts : null;
  }

  public RowSource rows(Metadata result) {
    return reader(result).apply(List.copyOf(parts(result).values()));
  }

  Function<List<DataFile>, RowSource> reader(Metadata result) {
    StoreFormat format = format(result.format());
    SmvSchema schema = result.schema();
    return parts -> format.read(schema, parts);
  }

  /** A result's parts, by their names in its tally. */
  public Map<String, DataFile> parts(Metadata result) {
    Map<String, Long> sizes = result.tally().parts();
    Map<String, DataFile> parts = files.find(result.directory(), sizes.keySet());
    if (parts.size() < sizes.size()
        || parts.entrySet().stream()
            .anyMatch(part -> !Objects.equals(sizes.get(part.getKey()), part.getValue().size()))) {
      throw new SmvException(
          "Cannot read the result of " + result.fqn() + ": " + damage(result) + ". Run again.");
    }
    return parts;
  }

  /** Null if the result has no slices, or if what it keeps of them is damaged. */
  public @Nullable SliceIndex slices(Metadata result) {
    String index = result.sliceIndex();
    Json json =
        index == null || files.damage("", result.sliceFiles()) != null
            ? null
            : readVersioned(path(index));
    return json == null ? null : SliceIndex.fromJson(json);
  }

  /**
   * Writes the index of a result that is yet to be committed. {@code states} are the files that
   * only it lists.
   */
  public Metadata withSlices(Metadata result, SliceIndex index, Map<String, Long> states) {
    String name = result.directory() + "/slices-" + Storage.uniqueId() + ".json";
    Storage.write(path(name), Json.write(index.toJson()));
    Map<String, Long> kept = new TreeMap<>(states);
    kept.put(name, requireNonNull(Storage.stat(path(name))).size());
    return result.withSlices(index.tables(), name, kept);
  }

  public void forEachReject(Metadata record, RowVisitor visitor) {
    String directory = path(record.directory());
    try {
      RejectFile.forEach(
          record.fqn(),
          name -> path(StoreFiles.locate(record.directory(), name)),
          record.tally(),
          visitor);
    } catch (IOException e) {
      throw Storage.failure("read the rejects in", directory, e);
    }
  }

  /**
   * Deletes what a job wrote, except the files of these records: its rejects, and with {@code
   * keepRows} its parts.
   */
  public void tidy(String jobDirectory, Collection<Metadata> records, boolean keepRows) {
    Set<String> kept = new HashSet<>();
    records.forEach(record -> record.files(keepRows).forEach(file -> kept.add(path(file))));
    remove(
        Storage.list(path(jobDirectory), 2).stream()
            .map(DataFile::path)
            .filter(file -> !kept.contains(file))
            .toList());
  }

  /** Deletes files, and the store's directories that this empties. */
  void remove(List<String> paths) {
    Storage.deleteBelow(root, paths);
  }

  /** The format in which new results are stored. */
  public StoreFormat format() {
    return format(settings.get(Settings.PERSIST_FORMAT, "parquet_on_hdfs"));
  }

  private static StoreFormat format(String name) {
    Map<String, StoreFormat> formats = new TreeMap<>();
    ServiceLoader.load(StoreFormat.class).forEach(format -> formats.put(format.name(), format));
    StoreFormat format = formats.get(name);
    if (format == null) {
      throw new SetupException(
          Settings.PERSIST_FORMAT
              + " cannot be "
              + Messages.quote(name)
              + ". Use one of: "
              + Messages.list(formats.keySet())
              + ".");
    }
    return format;
  }

  static @Nullable Metadata readMetadata(String path) {
    Json json = readVersioned(path);
    return json == null ? null : new Metadata(json);
  }

  /** Null for a file that is missing, cut short or not ours. */
  static @Nullable Json readVersioned(String path) {
    byte[] bytes = Storage.read(path);
    if (bytes == null) {
      return null;
    }
    Json json;
    long version;
    try {
      json = Json.parse(new String(bytes, UTF_8));
      version = json.number(Metadata.VERSION);
    } catch (SmvException notOurs) {
      return null;
    }
    if (version > Metadata.FORMAT_VERSION) {
      throw new SetupException(
          "Cannot read "
              + path
              + ": it has format version "
              + version
              + ", from a newer release. Upgrade, or use another directory.");
    }
    return json;
  }
}
