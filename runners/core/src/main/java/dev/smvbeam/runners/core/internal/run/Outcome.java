package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.increment.Way;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.sdk.DqmOutcome;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run did with one dataset, or what it would do.
 *
 * @param metadata null if the dataset's rows were not counted
 * @param tasks its rules and fixes, if it was checked in this run
 * @param way null unless it is a stored module that is computed
 * @param filesRead of an input, the most that any one job reads
 */
public record Outcome(
    Node node,
    Status status,
    List<String> reasons,
    @Nullable Metadata metadata,
    List<DqmOutcome.Task> tasks,
    @Nullable SmvException failure,
    @Nullable Way way,
    long filesRead) {
  Outcome(
      Node node,
      Status status,
      List<String> reasons,
      @Nullable Metadata metadata,
      List<DqmOutcome.Task> tasks,
      @Nullable SmvException failure) {
    this(node, status, reasons, metadata, tasks, failure, null, 0);
  }

  /** The {@code status} of {@code --json}. */
  public enum Status {
    RAN,
    CACHED,
    FAILED,
    SKIPPED,
    STALE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Outcome of(Node node, Status status, List<String> reasons, @Nullable Metadata metadata) {
    return new Outcome(node, status, reasons, metadata, List.of(), null);
  }

  static Outcome failed(Node node, SmvException failure) {
    return new Outcome(
        node,
        Status.FAILED,
        List.of(String.valueOf(failure.getMessage())),
        null,
        List.of(),
        failure);
  }

  static Outcome skipped(Node node, Outcome cause) {
    return of(
        node,
        Status.SKIPPED,
        cause.status == Status.SKIPPED ? cause.reasons : List.of(cause.node + " failed"),
        null);
  }

  Outcome going(@Nullable Way itsWay, long files) {
    return new Outcome(node, status, reasons, metadata, tasks, failure, itsWay, files);
  }

  public Outcome because(String reason) {
    return new Outcome(node, status, List.of(reason), metadata, tasks, failure, null, filesRead);
  }

  public boolean isUsable() {
    return status == Status.RAN || status == Status.CACHED;
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json =
        Json.ordered(
            "fqn",
            node.fqn(),
            "status",
            status.toString(),
            "rows",
            metadata == null ? null : metadata.rows(),
            "rejected",
            metadata == null ? null : metadata.rejected(),
            "reasons",
            reasons);
    if (node.dataset().isInput()) {
      json.put("filesRead", filesRead);
    } else if (way != null) {
      json.putAll(
          Json.ordered(
              "computed",
              way.isIncremental() ? "incremental" : "full",
              "fullBecause",
              way.obstacle()));
    }
    return json;
  }
}
