package dev.smvbeam.runners.core.internal.store;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.schema.internal.Json;
import java.util.Map;

/**
 * The figures of a run that passed, which the history keeps for longer than its whole metadata.
 *
 * @param figures a tally with no samples and no files
 */
public record PastRun(
    String key, String timestamp, double seconds, long rows, long rejected, Tally figures) {
  public static PastRun of(Metadata record) {
    return new PastRun(
        record.key(),
        record.timestamp(),
        record.seconds(),
        record.rows(),
        record.rejected(),
        record.tally().figures());
  }

  static PastRun fromJson(String fqn, Json json) {
    return new PastRun(
        json.text("key"),
        json.text("timestamp"),
        (double) json.number("millis") / 1000,
        json.number("rows"),
        json.number("rejected"),
        Tally.fromJson(fqn, json.object("figures")));
  }

  Map<String, Object> toJson() {
    return Json.ordered(
        "key",
        key,
        "timestamp",
        timestamp,
        "millis",
        Math.round(seconds * 1000),
        "rows",
        rows,
        "rejected",
        rejected,
        "figures",
        figures.toJson());
  }
}
