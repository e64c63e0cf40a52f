package dev.smvbeam.sdk;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.Location;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * A dataset that writes the rows of its one dependency to a file or table, on every run, and only
 * after all checks have passed. It is a target of {@code smv run --run-app}.
 */
public abstract class SmvWriter extends SmvModule {
  protected SmvWriter() {}

  /** The connection, as defined under {@code smv.conn.}, to write through; null for the default. */
  public @Nullable String connectionName() {
    return null;
  }

  /** The transform that writes. For formats; not part of the supported API. */
  @Internal
  protected abstract PTransform<PCollection<Row>, PDone> writer(Settings settings);

  /**
   * The files that a write replaces, which no other output may share. For formats; not part of the
   * supported API.
   */
  @Internal
  protected List<String> replacedFiles(Settings settings) {
    return List.of();
  }

  /** The table that it writes; null for files. For formats; not part of the supported API. */
  @Internal
  protected @Nullable Location table(Settings settings) {
    return null;
  }

  @Override
  public final boolean isEphemeral() {
    return true;
  }

  @Override
  public final PCollection<Row> expand(Inputs in) {
    if (requiresDS().size() != 1) {
      throw new SetupException(
          "An output writes one dataset, but requiresDS() names "
              + requiresDS().size()
              + ". Name exactly one.");
    }
    return in.get(requiresDS().get(0));
  }
}
