package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.app.Node;
import java.util.HashMap;
import java.util.Map;

/**
 * The fingerprint with which each output file or table was last written. Under {@code --watch}, an
 * edit of something else must not write it again.
 */
public final class WrittenOutputs {
  private final Map<String, String> keys = new HashMap<>();

  /** The results that the output reads must be current. */
  boolean has(Node node, Planner planner) {
    return keys.containsKey(node.fqn()) && planner.keyOf(node).equals(keys.get(node.fqn()));
  }

  /**
   * A write that fails may have changed the output, so it is forgotten until the write has ended.
   */
  void write(Node node, Planner planner, Runnable write) {
    keys.remove(node.fqn());
    write.run();
    keys.put(node.fqn(), planner.keyOf(node));
  }
}
