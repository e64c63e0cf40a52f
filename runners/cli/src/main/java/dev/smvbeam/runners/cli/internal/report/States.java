package dev.smvbeam.runners.cli.internal.report;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Expiry;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Planner;
import dev.smvbeam.runners.core.internal.store.Crash;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.sdk.SmvWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether each dataset is current, stale or failed. It works when some inputs are away, too. */
final class States {
  private static final String FAILED = "failed";

  private final Planner planner;
  private final Map<Node, Outcome> plan = new HashMap<>();
  private final Map<Node, String> faults = new HashMap<>();

  /** {@code details} say more than the reasons, and may show cells. */
  record State(String name, List<String> reasons, List<String> details) {
    State(String name, List<String> reasons) {
      this(name, reasons, List.of());
    }

    boolean isFailed() {
      return name.equals(FAILED);
    }
  }

  States(Application app, Store store) {
    planner = new Planner(app, store, false);
    List<Node> stored = app.graph().all().stream().filter(Node::isStored).toList();
    try {
      enter(stored);
    } catch (SetupException inputIsAway) {
      for (Node node : stored) {
        try {
          enter(List.of(node));
        } catch (SetupException e) {
          faults.put(node, String.valueOf(e.getMessage()));
        }
      }
    }
  }

  private void enter(List<Node> targets) {
    planner.plan(targets).forEach(outcome -> plan.put(outcome.node(), outcome));
  }

  /** A stored dataset's current result. */
  @Nullable Metadata resultOf(Node node) {
    Outcome outcome = plan.get(node);
    return node.isStored() && outcome != null ? outcome.metadata() : null;
  }

  State of(Node node, @Nullable Metadata latest, @Nullable Crash crash) {
    Outcome outcome = plan.get(node);
    boolean isAsLastRun;
    boolean isAsCrashed;
    try {
      String key =
          faults.containsKey(node) || (latest == null && crash == null) ? "" : planner.keyOf(node);
      isAsLastRun = latest != null && latest.key().equals(key);
      isAsCrashed =
          crash != null && crash.key().equals(key) && (outcome == null || !outcome.isUsable());
    } catch (SetupException e) {
      return new State("stale", List.of(String.valueOf(e.getMessage())));
    }
    String expiry = outcome != null && outcome.isUsable() ? Expiry.of(outcome) : null;
    if (isAsCrashed) {
      return new State(
          FAILED, List.of("Its job ended with an error."), List.of(requireNonNull(crash).cause()));
    } else if (isAsLastRun && !requireNonNull(latest).passed()) {
      return new State(FAILED, List.of("It failed its checks."), latest.checkLog());
    } else if (expiry != null) {
      return new State(FAILED, List.of("Its data is too old."), List.of(expiry));
    } else if (node.dataset() instanceof SmvWriter) {
      return new State("always", List.of("It writes on every run."));
    } else if ((outcome != null && outcome.isUsable()) || (isAsLastRun && !node.isStored())) {
      return new State("current", List.of());
    } else if (faults.containsKey(node)) {
      return new State("stale", List.of(faults.get(node)));
    }
    return new State(
        "stale",
        outcome != null && node.isStored()
            ? outcome.reasons()
            : List.of(
                latest == null
                    ? "it has not run yet"
                    : "its code, its data or a dataset before it has changed"));
  }
}
