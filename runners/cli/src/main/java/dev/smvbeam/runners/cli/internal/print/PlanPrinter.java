package dev.smvbeam.runners.cli.internal.print;

import dev.smvbeam.engine.internal.beam.Explanation;
import dev.smvbeam.runners.core.internal.run.Explainer;
import dev.smvbeam.schema.internal.Messages;
import java.util.List;
import java.util.Locale;

/** Prints plans, for {@code smv explain} and the shell. */
public final class PlanPrinter {
  private static final int LONGEST_LINE = 300;

  private PlanPrinter() {}

  /** As it is written, and then as it runs. */
  public static String text(Explainer.Result plan) {
    boolean hasRun = plan.measured() != null;
    return "As written\n"
        + table(plan.explanation().asWritten(), false)
        + "\nAs it "
        + (hasRun ? "ran" : "will run")
        + "\n"
        + table(plan.explanation().asRun(plan.measured()), hasRun);
  }

  /** With its indent. */
  public static String operator(Explanation.Line line) {
    return "  ".repeat(line.depth()) + Messages.shorten(line.text(), LONGEST_LINE);
  }

  /** The operators come last, so that a long one does not push the numbers away. */
  private static TextTable table(List<Explanation.Line> lines, boolean isMeasured) {
    TextTable table =
        isMeasured
            ? new TextTable(List.of("Estimated rows", "Rows", "Seconds", "Operator"))
                .alignRight(0, 1, 2)
            : new TextTable(List.of("Estimated rows", "Operator")).alignRight(0);
    for (Explanation.Line line : lines) {
      String estimate =
          line.estimatedRows() != null
              ? Messages.number(line.estimatedRows())
              : line.depth() == 0 ? "" : "unknown";
      if (isMeasured) {
        table.add(
            estimate,
            line.rows() == null ? "" : Messages.number(line.rows()),
            line.seconds() == null ? "" : String.format(Locale.ROOT, "%.2f", line.seconds()),
            operator(line));
      } else {
        table.add(estimate, operator(line));
      }
    }
    return table.withShortLastRule();
  }
}
