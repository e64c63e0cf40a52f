package dev.smvbeam.sdk;

import com.google.auto.value.AutoValue;
import dev.smvbeam.engine.internal.audit.Tally;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The exact counts of one dataset's checks, and their outcome.
 *
 * <pre>{@code
 * Policy.of("few_rejects", report -> report.rejected() < report.rows())
 * }</pre>
 */
@AutoValue
public abstract class DqmReport implements Serializable {
  DqmReport() {}

  static DqmReport of(String dataset, Tally tally, List<String> failures) {
    long records =
        tally.has(Tally.RECORDS) ? tally.count(Tally.RECORDS) : tally.count(Tally.PARSED);
    return new AutoValue_DqmReport(
        dataset,
        records,
        tally.count(Tally.PARSE_REJECTS),
        tally.count(Tally.RULE_REJECTS),
        tally.count(Tally.FIXED_ROWS),
        Collections.unmodifiableMap(tally.countsUnder(Tally.RULE_PREFIX)),
        Collections.unmodifiableMap(tally.countsUnder(Tally.FIX_PREFIX)),
        List.copyOf(failures),
        tally.figures());
  }

  public abstract String dataset();

  /** The rows that the rules saw. Parse rejects are not among them. */
  public abstract long records();

  /** The records that could not be parsed. */
  public abstract long parseRejects();

  /** The rows that rules rejected. A row that broke several counts once. */
  public abstract long ruleRejects();

  /** The rows that fixes changed. */
  public abstract long fixedRows();

  /** For each rule, the rows that broke it. */
  public abstract Map<String, Long> ruleHits();

  /** For each fix, the rows that it changed. */
  public abstract Map<String, Long> fixHits();

  /** One sentence for each threshold or policy that failed. */
  public abstract List<String> failures();

  abstract Tally figures();

  long parsed() {
    return figures().count(Tally.PARSED);
  }

  /** Null if there are no rows, or the column's nulls were not counted. */
  @Nullable BigDecimal nullShare(String column) {
    String key = Tally.NULLS_PREFIX + column;
    return !figures().has(key) || rows() == 0
        ? null
        : BigDecimal.valueOf(figures().count(key))
            .divide(BigDecimal.valueOf(rows()), 12, RoundingMode.HALF_UP);
  }

  static @Nullable BigDecimal ratio(@Nullable BigDecimal part, long whole) {
    return part == null || whole == 0
        ? null
        : part.divide(BigDecimal.valueOf(whole), MathContext.DECIMAL64);
  }

  /** The rows that are left. */
  public long rows() {
    return records() - ruleRejects();
  }

  /** Parse rejects and rule rejects together. */
  public long rejected() {
    return parseRejects() + ruleRejects();
  }

  public boolean passed() {
    return failures().isEmpty();
  }
}
