package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.engine.internal.beam.Lookahead;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.sdk.SmvWriter;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.Location;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.beam.sdk.schemas.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The columns and the plan of each dataset, as its code is now. It runs nothing, and a mistake in
 * one dataset hides only what depends on that.
 */
public final class Survey implements AutoCloseable {
  final Settings settings;
  final Store store;
  final Planner planner;
  final TypeCheck types;
  private final Map<Node, Optional<Fault>> faults = new HashMap<>();

  /** Why the columns of a dataset are not known. The cause may lie in one before it. */
  public record Fault(SmvException cause) {
    /** False if only a run can tell, as for a pivot that finds its own values. */
    public boolean isMistake() {
      return !Lookahead.wasUnavailable(cause);
    }
  }

  public Survey(Application app) {
    this(app.settings(), new Planner(app, new Store(app.settings()), false));
  }

  public Survey(Settings settings, Planner planner) {
    this.settings = settings;
    this.planner = planner;
    store = new Store(settings);
    types = new TypeCheck(settings, planner);
  }

  /** Null if the dataset's columns are known. */
  public @Nullable Fault faultOf(Node node) {
    Optional<Fault> fault = faults.get(node);
    if (fault == null) {
      fault = Optional.ofNullable(examine(node));
      faults.put(node, fault);
    }
    return fault.orElse(null);
  }

  private @Nullable Fault examine(Node node) {
    Fault earlier =
        node.dependencies().stream()
            .map(this::faultOf)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (earlier != null && earlier.isMistake()) {
      return earlier;
    }
    try {
      types.check(node);
      if (types.isPostponed(node)) {
        List<Outcome> unused = planner.plan(List.of(node));
      }
      Schema unused = types.schemaOf(node);
      return null;
    } catch (SmvException e) {
      return new Fault(e);
    }
  }

  public RowType columnsOf(Node node) {
    require(node);
    return RowType.of(types.schemaOf(node));
  }

  /**
   * It scans tables with the names of the dataset's dependencies, and an input scans its own
   * records. Null if the plan depends on rows.
   */
  public @Nullable PlanNode planOf(Node node) {
    require(node);
    return types.planOf(node);
  }

  /** An input's records, before its {@code run()} and its checks. */
  public RowSource recordsOf(Node input) {
    return types.source(input);
  }

  /** Null for a dataset that has no place outside the application. */
  public @Nullable Location locationOf(Node node) {
    String path =
        node.dataset().isInput()
            ? planner.fingerprinter().data(node).path()
            : node.dataset() instanceof SmvWriter
                ? node.instance().replacedFiles(settings).stream().findFirst().orElse(null)
                : null;
    return path != null ? Location.ofFiles(path) : node.instance().table();
  }

  private void require(Node node) {
    Fault fault = faultOf(node);
    if (fault != null) {
      throw fault.cause;
    }
  }

  @Override
  public void close() {
    planner.fingerprinter().release();
  }
}
