package dev.smvbeam.runners.core.internal.store;

import dev.smvbeam.schema.internal.Json;
import java.util.Map;

/**
 * The latest job of a dataset that ended in an error, and so has no counts. {@code cause} has its
 * passwords masked.
 */
public record Crash(String key, String timestamp, double seconds, String cause) {
  static Crash fromJson(Json json) {
    return new Crash(
        json.text("key"),
        json.text("timestamp"),
        (double) json.number("millis") / 1000,
        json.text("cause"));
  }

  Map<String, Object> toJson() {
    return Json.ordered(
        Metadata.VERSION,
        Metadata.FORMAT_VERSION,
        "key",
        key,
        "timestamp",
        timestamp,
        "millis",
        Math.round(seconds * 1000),
        "cause",
        cause);
  }
}
