package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.store.Metadata;
import org.jspecify.annotations.Nullable;

/**
 * A result that passed its checks can grow too old with nothing having changed, so a run asks this
 * of each one that it reuses.
 */
public final class Expiry {
  private Expiry() {}

  /** Why a cached dataset now fails a policy on freshness; null if it does not. */
  public static @Nullable String of(Outcome cached) {
    Metadata record = cached.metadata();
    return record == null ? null : cached.node().instance().staleness(record::tally);
  }
}
