package dev.smvbeam.engine.internal.audit;

import dev.smvbeam.plan.internal.node.Slice;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some of a dataset's records gave: counts, samples, notices and files. Tallies travel with
 * the data, not as Beam metrics, so a retried task is counted once. They merge in any order.
 *
 * <p>In a sliced job each slice has a tally of its own inside this one, which lists all the files.
 */
public final class Tally implements Serializable {
  public static final String PARSED = "parsed";
  public static final String PARSE_REJECTS = "parseRejects";

  /** Rows that reached the rules. */
  public static final String RECORDS = "records";

  public static final String RULE_REJECTS = "ruleRejects";
  public static final String FIXED_ROWS = "fixedRows";
  public static final String WRITTEN = "written";
  public static final String RULE_PREFIX = "rule:";
  public static final String FIX_PREFIX = "fix:";
  public static final String NULLS_PREFIX = "nulls:";

  /** How many values a {@link #sum} has. */
  public static final String SUMMED_PREFIX = "summed:";

  /**
   * A column's latest time, in seconds since 1970. Under these keys, to add is to take the greater.
   */
  public static final String NEWEST_PREFIX = "newest:";

  /** Two sums of row hashes, which wrap round; together a digest that ignores order. */
  public static final List<String> DIGEST = List.of("digestHigh", "digestLow");

  public static final int SAMPLES = 10;

  private static final long serialVersionUID = 1;
  private static final int MOST_NOTICES = 50;

  private final TreeMap<String, Long> counts = new TreeMap<>();
  private final TreeMap<String, BigDecimal> sums = new TreeMap<>();
  private final TreeMap<String, List<Reject>> samples = new TreeMap<>();
  private final TreeMap<String, Long> notices = new TreeMap<>();
  private final TreeMap<String, String> diagnoses = new TreeMap<>();
  private final TreeMap<Integer, Long> linesBeforeSplit = new TreeMap<>();
  private final TreeMap<String, Long> parts = new TreeMap<>();
  private final TreeMap<String, Long> rejectFiles = new TreeMap<>();
  private final ArrayList<Segment> rowSegments = new ArrayList<>();
  private final ArrayList<Segment> rejectSegments = new ArrayList<>();
  private final TreeMap<Integer, Tally> slices = new TreeMap<>();
  private transient @Nullable Map<Integer, Long> firstLines;

  public void add(String key, long amount) {
    counts.merge(key, amount, key.startsWith(NEWEST_PREFIX) ? Math::max : Long::sum);
  }

  public void addToSum(String column, BigDecimal sum, long values) {
    sums.merge(column, sum, BigDecimal::add);
    add(SUMMED_PREFIX + column, values);
  }

  /** Null if the column was not summed. */
  public @Nullable BigDecimal sum(String column) {
    return sums.get(column);
  }

  /** A copy with just the counts and the sums. */
  public Tally figures() {
    Tally copy = new Tally();
    copy.counts.putAll(counts);
    copy.counts.keySet().removeAll(Set.copyOf(DIGEST));
    copy.sums.putAll(sums);
    return copy;
  }

  public boolean isEmpty() {
    return counts.isEmpty() && notices.isEmpty() && diagnoses.isEmpty();
  }

  public boolean has(String key) {
    return counts.containsKey(key);
  }

  public long count(String key) {
    return counts.getOrDefault(key, 0L);
  }

  /** The counts whose keys start with {@code prefix}, without it. */
  public Map<String, Long> countsUnder(String prefix) {
    Map<String, Long> found = new TreeMap<>();
    counts
        .subMap(prefix, prefix + Character.MAX_VALUE)
        .forEach((key, count) -> found.put(key.substring(prefix.length()), count));
    return found;
  }

  public boolean needsSample(String key) {
    return samples.getOrDefault(key, List.of()).size() < SAMPLES;
  }

  public void sample(String key, Reject reject) {
    if (needsSample(key)) {
      samples.computeIfAbsent(key, unused -> new ArrayList<>()).add(reject.asSample());
    }
  }

  /** The first few rejects counted under {@code key}, with their lines in the file. */
  public List<Reject> samples(String key) {
    return samples.getOrDefault(key, List.of()).stream().map(this::place).toList();
  }

  public void notice(String text, long lines) {
    notices.merge(text, lines, Long::sum);
    if (notices.size() > MOST_NOTICES) {
      notices.pollLastEntry();
    }
  }

  public List<String> notices() {
    List<String> texts = new ArrayList<>();
    notices.forEach(
        (text, lines) ->
            texts.add(lines == 0 ? text : text + " (" + Messages.count(lines, "line") + ")."));
    return texts;
  }

  public void diagnose(String topic, String text) {
    // Among splits that disagree the shorter text wins: it has ruled out more remedies.
    diagnoses.merge(
        topic,
        text,
        BinaryOperator.minBy(
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder())));
  }

  public List<String> diagnoses() {
    return diagnoses.values().stream().distinct().limit(SAMPLES).toList();
  }

  /** Notes that {@code split} continues a file, after a split of that many lines. */
  public void linesBefore(int split, long lines) {
    linesBeforeSplit.put(split, lines);
  }

  /** Turns a reject's line in its split into its line in the file. The tally must be complete. */
  public Reject place(Reject reject) {
    return reject.movedDown(linesBefore(reject.split()));
  }

  private long linesBefore(int split) {
    Map<Integer, Long> before = firstLines;
    if (before == null) {
      before = new HashMap<>();
      for (Map.Entry<Integer, Long> entry : linesBeforeSplit.entrySet()) {
        before.put(entry.getKey(), before.getOrDefault(entry.getKey() - 1, 0L) + entry.getValue());
      }
      firstLines = before;
    }
    return before.getOrDefault(split, 0L);
  }

  /** The files of rows, by name, with their sizes. */
  public Map<String, Long> parts() {
    return parts;
  }

  /** The files of rejects, by name, with their sizes. */
  public Map<String, Long> rejectFiles() {
    return rejectFiles;
  }

  /** Which rows of the parts are these, where a part may also hold other slices. */
  public List<Segment> rowSegments() {
    return rowSegments;
  }

  /** Which bytes of the files of rejects are these. */
  public List<Segment> rejectSegments() {
    return rejectSegments;
  }

  /** Parse rejects come first. Version 1 of the store lists only whole files. */
  List<Segment> rejectsInOrder() {
    Stream<Segment> all =
        rejectSegments.isEmpty()
            ? rejectFiles.entrySet().stream()
                .map(file -> Segment.of(file.getKey(), 0, file.getValue()))
            : rejectSegments.stream();
    return all.sorted(Comparator.comparing(segment -> !RejectFile.isOfParser(segment.file())))
        .toList();
  }

  /** Puts what tasks have written in the order of the tasks. */
  void sortSegments() {
    rowSegments.sort(Segment.ORDER);
    rejectSegments.sort(Segment.ORDER);
    slices.values().forEach(Tally::sortSegments);
  }

  /** The tally of a slice, which is made if it is new. That of the rest is this one. */
  public Tally slice(int number) {
    return number == Slice.REST ? this : slices.computeIfAbsent(number, unused -> new Tally());
  }

  /**
   * A copy without slices, whose lines count from the start of their files whatever it is added to.
   */
  public Tally placed() {
    Tally copy = new Tally().addOwn(this);
    copy.linesBeforeSplit.clear();
    samples.keySet().forEach(key -> copy.samples.put(key, new ArrayList<>(samples(key))));
    copy.rowSegments.addAll(rowSegments);
    rejectSegments.forEach(
        segment ->
            new Segment(
                    segment.file(),
                    segment.offset(),
                    segment.length(),
                    -1,
                    segment.linesBefore() + linesBefore(segment.split()))
                .appendTo(copy.rejectSegments));
    return copy;
  }

  /** Adds a {@link #placed} tally of the records that follow these, but not where its rows lie. */
  public Tally append(Tally next) {
    next.samples.forEach((key, rejects) -> rejects.forEach(reject -> sample(key, reject)));
    next.rejectSegments.forEach(segment -> segment.appendTo(rejectSegments));
    return addOwn(next);
  }

  /** Keeps just one sample under each key of which {@code before} has enough. */
  public void thinSamples(Tally before) {
    samples.replaceAll(
        (key, rejects) ->
            before.needsSample(key) ? rejects : new ArrayList<>(rejects.subList(0, 1)));
  }

  private Tally addOwn(Tally other) {
    other.counts.forEach(this::add);
    other.sums.forEach((column, sum) -> sums.merge(column, sum, BigDecimal::add));
    other.notices.forEach(this::notice);
    other.diagnoses.forEach(this::diagnose);
    linesBeforeSplit.putAll(other.linesBeforeSplit);
    parts.putAll(other.parts);
    rejectFiles.putAll(other.rejectFiles);
    firstLines = null;
    return this;
  }

  /** Adds {@code other}, which stays as it is, and returns this tally. */
  public Tally merge(Tally other) {
    other.samples.forEach(
        (key, rejects) ->
            samples.put(
                key,
                Stream.concat(samples.getOrDefault(key, List.of()).stream(), rejects.stream())
                    .sorted(Reject.ORDER)
                    .limit(SAMPLES)
                    .collect(Collectors.toCollection(ArrayList::new))));
    rowSegments.addAll(other.rowSegments);
    rejectSegments.addAll(other.rejectSegments);
    other.slices.forEach((number, tally) -> slice(number).merge(tally));
    return addOwn(other);
  }

  public Map<String, Object> toJson() {
    Map<String, Object> sampled = new TreeMap<>();
    samples.forEach(
        (key, rejects) -> sampled.put(key, rejects.stream().map(Reject::toJson).toList()));
    Map<Integer, Object> inner = new TreeMap<>();
    slices.forEach((number, tally) -> inner.put(number, tally.toJson()));
    Map<String, Object> json =
        Json.ordered(
            "counts",
            counts,
            "sums",
            sums,
            "samples",
            sampled,
            "notices",
            notices,
            "diagnoses",
            diagnoses,
            "linesBeforeSplit",
            linesBeforeSplit,
            "parts",
            parts,
            "rejectFiles",
            rejectFiles,
            "rowSegments",
            rowSegments.stream().map(Segment::toJson).toList(),
            "rejectSegments",
            rejectSegments.stream().map(Segment::toJson).toList(),
            "slices",
            inner);
    json.values().removeIf(entry -> entry.equals(Map.of()) || entry.equals(List.of()));
    return json;
  }

  public static Tally fromJson(String dataset, Json json) {
    Tally tally = new Tally();
    readCounts(entry(json, "counts"), tally.counts::put);
    entry(json, "sums")
        .entries()
        .forEach((column, sum) -> tally.sums.put(column, new BigDecimal(sum.toString())));
    readCounts(entry(json, "notices"), tally.notices::put);
    readCounts(
        entry(json, "linesBeforeSplit"),
        (split, lines) -> tally.linesBefore(Integer.parseInt(split), lines));
    readCounts(entry(json, "parts"), tally.parts::put);
    readCounts(entry(json, "rejectFiles"), tally.rejectFiles::put);
    entry(json, "diagnoses")
        .entries()
        .forEach((topic, text) -> tally.diagnoses.put(topic, text.toString()));
    Json sampled = entry(json, "samples");
    for (String key : sampled.entries().keySet()) {
      sampled.objects(key).forEach(reject -> tally.sample(key, Reject.fromJson(dataset, reject)));
    }
    json.list("rowSegments")
        .forEach(segment -> tally.rowSegments.add(Segment.fromJson((List<?>) segment)));
    json.list("rejectSegments")
        .forEach(segment -> tally.rejectSegments.add(Segment.fromJson((List<?>) segment)));
    entry(json, "slices")
        .entries()
        .forEach(
            (number, inner) ->
                tally.slices.put(Integer.parseInt(number), fromJson(dataset, Json.of(inner))));
    return tally;
  }

  private static Json entry(Json json, String key) {
    return Json.of(json.entries().getOrDefault(key, Map.of()));
  }

  private static void readCounts(Json object, BiConsumer<String, Long> target) {
    object.entries().keySet().forEach(key -> target.accept(key, object.number(key)));
  }

  // Beam compares elements to find out whether a transform changed them.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tally tally && toJson().equals(tally.toJson());
  }

  @Override
  public int hashCode() {
    return counts.hashCode();
  }
}
