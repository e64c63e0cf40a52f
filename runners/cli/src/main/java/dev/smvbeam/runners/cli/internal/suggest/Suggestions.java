package dev.smvbeam.runners.cli.internal.suggest;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.Columns;
import dev.smvbeam.sdk.Dqm;
import dev.smvbeam.sdk.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptors;

/** Rules that were learnt on some rows of a table, and that all its rows obey. */
public final class Suggestions {
  private static final int FEWEST_ROWS = 5;

  /** A longer chain of calls is more than people review, and in the end more than javac takes. */
  private static final int MOST_COLUMNS = 200;

  private final List<Candidate> kept = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private boolean hasTotals;
  private long learnt;
  private long rows;

  /** Runs a pipeline over the table's rows, and gives its answer. */
  public interface Runner {
    List<Row> run(Table table, UnaryOperator<PCollection<Row>> logic);
  }

  private Suggestions() {}

  public static Suggestions of(Table table, Runner runner) {
    Suggestions found = new Suggestions();
    LearningRows sample = new LearningRows(table, MOST_COLUMNS);
    List<ColumnSample> columns = sample.columns;
    found.learnt = sample.size();
    if (found.learnt < FEWEST_ROWS) {
      found.notices.add("There are too few rows to learn rules and to test them.");
      return found;
    }
    if (table.rows().schema().getFieldCount() > MOST_COLUMNS) {
      found.notices.add("Only the first " + MOST_COLUMNS + " columns get rules.");
    }
    List<List<Candidate>> choices = new ArrayList<>(List.of(Keys.among(columns)));
    for (ColumnSample column : columns) {
      choices.add(column.isComplete() ? List.of(Candidate.required(column.name())) : List.of());
      choices.add(ofValues(column));
    }
    LearningRows.Totals totals = sample.totals;
    if (totals != null) {
      found.hasTotals = true;
      found.kept.add(Candidate.notTotal(totals.column(), totals.label()));
    }
    found.test(
        choices,
        table,
        totals == null
            ? runner
            : (all, logic) ->
                runner.run(
                    all,
                    rows ->
                        logic.apply(
                            rows.apply(
                                Tables.where(
                                    Columns.coalesce(
                                        Columns.col(totals.column()).ne(totals.label()), true))))));
    return found;
  }

  private static List<Candidate> ofValues(ColumnSample column) {
    if (column.values().size() < FEWEST_ROWS) {
      return List.of();
    }
    return column.isText()
        ? Texts.of(column)
        : column.type().isNumeric()
            ? Ranges.ofNumbers(column)
            : column.type().isTemporal() ? Ranges.ofTimes(column) : List.of();
  }

  /**
   * Of each list, keeps the first that no row breaks. The engine applies the very rules that are
   * printed.
   */
  private void test(List<List<Candidate>> choices, Table table, Runner runner) {
    List<Candidate> all = choices.stream().flatMap(List::stream).toList();
    Dqm dqm = Dqm.create();
    for (int i = 0; i < all.size(); i++) {
      dqm = dqm.withRule(all.get(i).rule().named(String.valueOf(i)).warnOnly());
    }
    Dqm checks = dqm;
    Json counts =
        Json.parse(
            requireNonNull(runner.run(table, given -> counted(given, checks)).get(0).getString(0)));
    rows = counts.number("rows");
    Json hits = counts.object("hits");
    int first = 0;
    for (List<Candidate> choice : choices) {
      for (int i = 0; i < choice.size(); i++) {
        long broken = hits.number(String.valueOf(first + i));
        if (broken == 0) {
          kept.add(choice.get(i));
          break;
        }
        notices.add(
            Messages.printable(choice.get(i).rule().name())
                + " is dropped, since it would reject "
                + Messages.number(broken)
                + " of "
                + Messages.count(rows, "row")
                + ". To see samples, add it with .warnOnly() and run.");
      }
      first += choice.size();
    }
  }

  private static PCollection<Row> counted(PCollection<Row> rows, Dqm dqm) {
    Schema answer = Schema.builder().addStringField("counts").build();
    return rows.apply(dqm.reportOnly())
        .report()
        .apply(
            MapElements.into(TypeDescriptors.rows())
                .via(
                    report ->
                        Row.withSchema(answer)
                            .addValue(
                                Json.write(
                                    Json.ordered(
                                        "rows",
                                        requireNonNull(report).records(),
                                        "hits",
                                        report.ruleHits())))
                            .build()))
        .setRowSchema(answer);
  }

  public boolean isEmpty() {
    return kept.isEmpty();
  }

  public Optional<String> totalsNotice() {
    return hasTotals
        ? Optional.of(
            "The rule not_a_total is for the row of totals, from which nothing was learnt.")
        : Optional.empty();
  }

  /** What was dropped or left out, and why. */
  public List<String> notices() {
    return notices;
  }

  /** A method for a dataset's class, which imports {@code dev.smvbeam.sdk.*}. */
  public String method(boolean onlyWarns) {
    StringBuilder code = new StringBuilder();
    if (!kept.isEmpty()) {
      code.append(
          "// Learnt on "
              + Messages.count(learnt, "row")
              + ", and tested on the other "
              + Messages.number(rows - learnt)
              + ". "
              + (hasTotals ? "Only the row of totals breaks" : "No row breaks")
              + " any of these rules.\n// The figures below are those of the rows that were learnt on.\n");
    }
    code.append("@Override\npublic Dqm dqm() {\n  return Dqm.create()");
    for (Candidate rule : kept) {
      code.append(
          "\n      // "
              + rule.evidence()
              + ".\n      .withRule("
              + rule.code()
              + (onlyWarns ? ".warnOnly())" : ")"));
    }
    return code.append(";\n}\n").toString();
  }
}
