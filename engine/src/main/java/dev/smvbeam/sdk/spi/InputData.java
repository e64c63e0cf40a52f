package dev.smvbeam.sdk.spi;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The data behind an input dataset, found but not yet read. */
public interface InputData {
  /**
   * Everything whose change makes results stale, under labels such as {@code file a.csv}. No label
   * or value may hold a password, or depend on where the application's folder is.
   */
  Map<String, String> facts();

  /** Roughly how much there is to read; it chooses the runner. */
  long bytes();

  /** Settles the schema and checks what can be checked without a job. */
  RowSource open();

  /**
   * Whether the data may change while it is read, as a database's does. The result is then stored
   * under the facts from before the read, so the next run computes it again.
   */
  default boolean isLive() {
    return false;
  }

  /** What the facts cannot show, and the remedy; null if they show every change. */
  default @Nullable String blindSpot() {
    return null;
  }

  /** The path of its files, if it is read from any. */
  default @Nullable String path() {
    return null;
  }

  /**
   * Lets go of what reading has held on to, once the jobs of a run have ended. It may be read
   * again.
   */
  default void release() {}

  static InputData of(Map<String, String> facts, long bytes, Supplier<RowSource> open) {
    return of(null, facts, bytes, open);
  }

  static InputData of(
      @Nullable String path, Map<String, String> facts, long bytes, Supplier<RowSource> open) {
    return new InputData() {
      @Override
      public @Nullable String path() {
        return path;
      }

      @Override
      public Map<String, String> facts() {
        return facts;
      }

      @Override
      public long bytes() {
        return bytes;
      }

      @Override
      public RowSource open() {
        return open.get();
      }
    };
  }
}
