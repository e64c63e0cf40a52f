package dev.smvbeam.sdk;

import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.Location;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * A dataset read from outside the application. Inputs are checked whenever they are read, also when
 * applied to a pipeline directly, and are never stored.
 */
public abstract class SmvInput extends AbstractDataset<PBegin> {
  protected SmvInput() {}

  /** Transforms the parsed rows before {@code dqm()} sees them. */
  public PCollection<Row> run(PCollection<Row> rows) {
    return rows;
  }

  /** The connection, as defined under {@code smv.conn.}, to read through; null for the default. */
  public @Nullable String connectionName() {
    return null;
  }

  /** Finds the data. For formats; not part of the supported API. */
  @Internal
  protected abstract InputData locate(Settings settings);

  /** The table that it reads; null for files. For formats; not part of the supported API. */
  @Internal
  protected @Nullable Location table(Settings settings) {
    return null;
  }

  /**
   * What turns the records into the rows that {@link #run} sees, if anything. For formats; not part
   * of the supported API.
   */
  @Internal
  protected @Nullable UnaryOperator<PCollection<Row>> derivation() {
    return null;
  }

  @Override
  public final PCollection<Row> expand(PBegin begin) {
    Resolver resolver = new Resolver(begin.getPipeline(), true);
    return resolver.read(resolver.configured(this), Inputs.empty(begin.getPipeline())).rows();
  }

  /** {@link #run}, or null if it is not overridden. */
  @Nullable UnaryOperator<PCollection<Row>> ownRun() {
    UnaryOperator<PCollection<Row>> first = derivation();
    return first != null
        ? rows -> run(first.apply(rows))
        : overrides("run", SmvInput.class) ? this::run : null;
  }
}
