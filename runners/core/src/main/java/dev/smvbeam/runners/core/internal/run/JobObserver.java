package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.app.Node;
import java.util.List;

/** Hears of each job that computes a dataset. */
public interface JobObserver {
  void started(Node job);

  /** The outcomes of the job's datasets, of which its own is the last. */
  void ended(List<Outcome> members, boolean wasCancelled);
}
