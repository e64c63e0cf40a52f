package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.fingerprint.Fingerprint;
import dev.smvbeam.runners.core.internal.fingerprint.Fingerprinter;
import dev.smvbeam.runners.core.internal.increment.SlicePlan;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.SmvWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which results are current and why the others are not. It writes nothing. */
public final class Planner {
  private final Store store;
  private final Fingerprinter fingerprinter;
  private final boolean force;
  private final Map<Node, Metadata> results = new HashMap<>();

  /** With {@code force}, no stored result counts. */
  public Planner(Application app, Store store, boolean force) {
    this.store = store;
    this.force = force;
    fingerprinter = new Fingerprinter(app);
  }

  /**
   * The datasets that need a job unless they are cached, in order: the targets, and their stored
   * ancestors.
   */
  static List<Node> jobs(Collection<Node> targets) {
    Set<Node> wanted = new HashSet<>(targets);
    return Node.withAncestors(targets).stream()
        .filter(node -> node.isStored() || wanted.contains(node))
        .toList();
  }

  /** The targets and all their ancestors, in order, each as cached or stale. */
  public List<Outcome> plan(Collection<Node> targets) {
    Map<Node, Outcome> outcomes = new HashMap<>();
    for (Node job : jobs(targets)) {
      Outcome outcome = assess(job);
      for (Outcome member : membersOf(outcome)) {
        outcomes.merge(member.node(), member, (first, second) -> first.isUsable() ? second : first);
      }
      outcomes.put(job, outcome);
    }
    return Node.withAncestors(targets).stream()
        .map(node -> requireNonNull(outcomes.get(node)))
        .toList();
  }

  /**
   * The current results among all of an application's datasets. One whose input is away has none.
   */
  public Map<Node, Metadata> currentResults(List<Node> all) {
    for (Node node : all) {
      try {
        if (node.isStored()) {
          Outcome unused = assess(node);
        }
      } catch (SetupException ignored) {
        // Listing and cleaning must work without the data.
      }
    }
    return Map.copyOf(results);
  }

  /** The outcomes of the inputs and ephemeral modules in a cached or stale job. */
  List<Outcome> membersOf(Outcome job) {
    Map<String, Metadata> records = new HashMap<>();
    if (job.metadata() != null) {
      job.metadata().upstream().forEach(record -> records.put(record.fqn(), record));
    }
    return job.node().members().stream()
        .filter(member -> !member.equals(job.node()))
        .map(
            member ->
                Outcome.of(
                    member,
                    job.status(),
                    job.isUsable()
                        ? blindSpots(member)
                        : List.of("needed by " + job.node().simpleName()),
                    records.get(member.fqn())))
        .toList();
  }

  private List<String> blindSpots(Node member) {
    return Stream.ofNullable(
            member.dataset().isInput() ? fingerprinter.data(member).blindSpot() : null)
        .toList();
  }

  /** Whether the dataset is cached, given the results of its ancestors that are known by now. */
  Outcome assess(Node node) {
    Metadata known = results.get(node);
    if (known != null) {
      return Outcome.of(node, Outcome.Status.CACHED, List.of(), known);
    }
    Fingerprint fingerprint = fingerprint(node);
    if (!node.isStored()) {
      return stale(
          node,
          List.of(
              node.dataset() instanceof SmvWriter
                  ? "it writes on every run"
                  : "it is read or computed whenever it is asked for"));
    } else if (force) {
      return stale(node, List.of("--force-run-all"));
    }
    Metadata found = store.find(node.fqn(), fingerprint.key());
    if (found == null) {
      return stale(node, reasons(node, fingerprint));
    }
    String damage = store.damage(found);
    if (damage != null) {
      return stale(node, List.of(damage));
    }
    results.put(node, found);
    return Outcome.of(node, Outcome.Status.CACHED, List.of(), found);
  }

  private static Outcome stale(Node node, List<String> reasons) {
    return Outcome.of(node, Outcome.Status.STALE, reasons, null);
  }

  private List<String> reasons(Node node, Fingerprint fingerprint) {
    Metadata previous = store.previous(node.fqn());
    List<String> changes =
        previous == null ? List.of() : fingerprint.changesSince(previous.fingerprint());
    List<String> pending =
        storedDependencies(node).stream()
            .filter(dependency -> !results.containsKey(dependency))
            .map(Node::simpleName)
            .toList();
    if (!changes.isEmpty()) {
      return changes;
    } else if (previous != null && !pending.isEmpty()) {
      return List.of(
          "may be skipped if "
              + Messages.list(pending)
              + (pending.size() == 1 ? " is" : " are")
              + " unchanged");
    }
    return List.of("it has no stored result");
  }

  /** What a job may take over from the dataset's last result. */
  SlicePlan.Past past(Node node) {
    return node.isStored()
        ? SlicePlan.Past.of(store.previous(node.fqn()), fingerprint(node), !force)
        : SlicePlan.Past.NONE;
  }

  /** The stored results that the dataset's job reads. */
  static List<Node> storedDependencies(Node node) {
    return node.members().stream()
        .flatMap(member -> member.dependencies().stream())
        .filter(Node::isStored)
        .distinct()
        .toList();
  }

  /** The key of the dataset's result, given those of its ancestors that are known by now. */
  public String keyOf(Node node) {
    return fingerprint(node).key();
  }

  Fingerprint fingerprint(Node node) {
    return fingerprinter.of(
        node,
        dependency -> {
          Metadata result = results.get(dependency);
          return result == null ? null : result.contentDigest();
        });
  }

  Fingerprinter fingerprinter() {
    return fingerprinter;
  }

  @Nullable Metadata result(Node node) {
    return results.get(node);
  }

  void enter(Node node, Metadata result) {
    results.put(node, result);
  }
}
