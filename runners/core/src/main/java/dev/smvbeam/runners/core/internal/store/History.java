package dev.smvbeam.runners.core.internal.store;

import dev.smvbeam.schema.internal.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A dataset's runs that passed, newest first: the metadata of the last few, and the figures of
 * many.
 */
public record History(List<Metadata> records, List<PastRun> runs) {
  static final History NONE = new History(List.of(), List.of());

  private static final int MOST_RECORDS = 5;
  private static final int MOST_RUNS = 60;
  private static final String RECORDS = "history";
  private static final String RUNS = "runs";

  /** An earlier release wrote only the records. */
  static History fromJson(String fqn, Json file) {
    List<Metadata> records = file.objects(RECORDS).stream().map(Metadata::new).toList();
    return new History(
        records,
        file.has(RUNS)
            ? file.objects(RUNS).stream().map(run -> PastRun.fromJson(fqn, run)).toList()
            : records.stream().map(PastRun::of).toList());
  }

  Map<String, Object> toJson() {
    return Json.ordered(
        Metadata.VERSION,
        Metadata.FORMAT_VERSION,
        RECORDS,
        records.stream().map(Metadata::json).toList(),
        RUNS,
        runs.stream().map(PastRun::toJson).toList());
  }

  /** The run with this key, if it was the last, is not its own past. */
  public History before(String key) {
    return new History(
        records.stream().dropWhile(record -> record.key().equals(key)).toList(),
        runs.stream().dropWhile(run -> run.key().equals(key)).toList());
  }

  History with(Metadata record) {
    History past = before(record.key());
    return new History(
        Stream.concat(Stream.of(record.brief()), past.records.stream())
            .limit(MOST_RECORDS)
            .toList(),
        Stream.concat(Stream.of(PastRun.of(record)), past.runs.stream()).limit(MOST_RUNS).toList());
  }
}
