package dev.smvbeam.runners.core.internal.store;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.fingerprint.Fingerprint;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.BeamTypes;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.sdk.DqmOutcome;
import dev.smvbeam.sdk.internal.file.Hashes;
import dev.smvbeam.sdk.internal.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.beam.sdk.schemas.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What one run of one dataset gave: the content of a {@code .meta} file, of {@code latest.json} and
 * of a history entry. Entries that SMV had keep its names.
 */
public final class Metadata {
  public static final int FORMAT_VERSION = 2;

  static final String VERSION = "_formatVersion";

  private static final String FINGERPRINT = "_fingerprint";
  private static final String UPSTREAM = "_upstream";
  private static final String SLICES = "_slices";
  private static final String FORMAT = "_persistFormat";
  private static final String CONFIG = "_smvConfig";
  private static final String VALIDATION = "_dqmValidation";
  private static final String USER = "_userMetadata";

  private final Json json;

  Metadata(Json json) {
    this.json = json;
  }

  /** When and how a job ran, which is the same for all its datasets. */
  public record Circumstances(
      Instant start, Duration duration, String runId, String runner, Settings settings) {}

  /** {@code directory} holds the dataset's files, and is relative to the output directory. */
  public static Metadata of(
      Node node,
      String key,
      String directory,
      Schema schema,
      DqmOutcome checks,
      Circumstances job) {
    List<Field> fields = BeamTypes.toFields(schema);
    return parsed(
        Json.ordered(
            VERSION,
            FORMAT_VERSION,
            "_fqn",
            node.fqn(),
            "_verHex",
            key,
            "_timestamp",
            job.start.toString(),
            "_duration",
            Map.of("seconds", job.duration.toMillis() / 1000.0),
            "_applicationId",
            job.settings.get("smv.appId", job.runId),
            "_runner",
            job.runner,
            "_rows",
            checks.report().rows(),
            "_rejected",
            checks.report().rejected(),
            "_columns",
            fields.stream()
                .map(field -> Json.ordered("name", field.name(), "type", field.type().label()))
                .toList(),
            "_inputs",
            node.dependencies().stream().map(Node::fqn).toList(),
            VALIDATION,
            checks.toJson(),
            USER,
            node.instance().within(() -> node.dataset().metadata(checks.report())),
            CONFIG,
            job.settings.allShown(),
            "_directory",
            directory,
            "_tally",
            checks.tally().toJson()));
  }

  /** Written and read again, so that users' code meets the same types here as in the history. */
  private static Metadata parsed(Map<String, Object> entries) {
    return new Metadata(Json.parse(Json.write(entries)));
  }

  /** With what is needed to find and read the rows, and the records of the job's other datasets. */
  public Metadata asResult(
      SmvSchema schema, String format, Fingerprint fingerprint, List<Metadata> upstream) {
    Tally tally = tally();
    String digest =
        Hashes.of(schema + " " + rows() + " " + Tally.DIGEST.stream().map(tally::count).toList());
    return with(
        Json.ordered(
            "_schema",
            schema.toString(),
            FORMAT,
            format,
            "_contentDigest",
            digest,
            FINGERPRINT,
            fingerprint.facts(),
            UPSTREAM,
            upstream.stream().map(member -> member.without(CONFIG).json).toList()));
  }

  /** This record with a failure that is none of the DQM's. */
  public Metadata failedWith(String message) {
    Map<String, Object> validation = json.object(VALIDATION).entries();
    validation.putAll(Json.ordered("passed", false, "checkLog", List.of(message)));
    return with(Map.of(VALIDATION, validation));
  }

  public Metadata with(Map<String, Object> more) {
    Map<String, Object> entries = new LinkedHashMap<>(json.entries());
    entries.putAll(more);
    return parsed(entries);
  }

  /** The same rows, as an output that only passes them on has them. */
  public Metadata withoutRejects() {
    return with(Map.of("_rejected", 0));
  }

  /** Without the bulky entries that only a result needs. */
  Metadata brief() {
    return without(FINGERPRINT).without(UPSTREAM).without(SLICES);
  }

  private Metadata without(String key) {
    Json copy = Json.of(json.entries());
    copy.entries().remove(key);
    return new Metadata(copy);
  }

  public Json json() {
    return json;
  }

  public String fqn() {
    return json.text("_fqn");
  }

  public String key() {
    return json.text("_verHex");
  }

  public String timestamp() {
    return json.text("_timestamp");
  }

  public String directory() {
    return json.text("_directory");
  }

  public long rows() {
    return json.number("_rows");
  }

  public long rejected() {
    return json.number("_rejected");
  }

  public boolean passed() {
    return json.object(VALIDATION).flag("passed");
  }

  /** How long the job took that computed the dataset. */
  public double seconds() {
    return json.object("_duration").entries().get("seconds") instanceof Number seconds
        ? seconds.doubleValue()
        : 0;
  }

  /** Whether each threshold and policy passed. */
  public Map<String, Boolean> checkOutcomes() {
    Map<String, Boolean> outcomes = new LinkedHashMap<>();
    for (Json message : json.object(VALIDATION).objects("errorMessages")) {
      message.entries().forEach((name, passed) -> outcomes.put(name, passed.equals("true")));
    }
    return outcomes;
  }

  /** Why it failed, with sample records. */
  public List<String> checkLog() {
    return json.object(VALIDATION).texts("checkLog");
  }

  public Tally tally() {
    return Tally.fromJson(fqn(), json.object("_tally"));
  }

  public SmvSchema schema() {
    return SmvSchema.parseFile(json.text("_schema"), "the metadata of " + fqn());
  }

  /** The label of each column's type, by its name. */
  public Map<String, String> columnTypes() {
    Map<String, String> types = new LinkedHashMap<>();
    json.objects("_columns").forEach(column -> types.put(column.text("name"), column.text("type")));
    return types;
  }

  /** About how large the rows would be as text. */
  public long textBytes() {
    return rows() * json.list("_columns").size() * Long.BYTES;
  }

  public String format() {
    return json.text(FORMAT);
  }

  public String contentDigest() {
    return json.text("_contentDigest");
  }

  public Fingerprint fingerprint() {
    return Fingerprint.fromJson(json.object(FINGERPRINT));
  }

  /** The inputs and ephemeral modules that were checked in the same job. */
  public List<Metadata> upstream() {
    return json.objects(UPSTREAM).stream().map(Metadata::new).toList();
  }

  /**
   * {@code files} has the size of the index and of each file of states, by its path below the
   * output directory.
   */
  Metadata withSlices(List<String> tables, String index, Map<String, Long> files) {
    Json copy = Json.of(json.entries());
    copy.entries().put(SLICES, Json.ordered("tables", tables, "index", index, "files", files));
    return new Metadata(copy);
  }

  /** The inputs and stored results that its job cut into slices. */
  public List<String> slicedTables() {
    return json.has(SLICES) ? json.object(SLICES).texts("tables") : List.of();
  }

  @Nullable String sliceIndex() {
    return json.has(SLICES) ? json.object(SLICES).text("index") : null;
  }

  /** The files that only a later run needs. */
  Map<String, Long> sliceFiles() {
    Map<String, Long> sizes = new TreeMap<>();
    if (json.has(SLICES)) {
      json.object(SLICES)
          .textMap("files")
          .forEach((name, size) -> sizes.put(name, Long.parseLong(size)));
    }
    return sizes;
  }

  /** The files of this record and of those inside it, by their paths below the output directory. */
  Set<String> files(boolean withRows) {
    Tally tally = tally();
    Set<String> files = new TreeSet<>(withRows ? sliceFiles().keySet() : Set.of());
    Stream.concat(
            tally.rejectFiles().keySet().stream(),
            withRows ? tally.parts().keySet().stream() : Stream.empty())
        .forEach(name -> files.add(StoreFiles.locate(directory(), name)));
    upstream().forEach(member -> files.addAll(member.files(withRows)));
    return files;
  }
}
