package dev.smvbeam.runners.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The policies that depend on the clock and on earlier runs. */
class PoliciesTest {
  @TempDir Path dir;

  private TestApp daily(String policy) {
    return TestApp.in(dir)
        .file("data/input/days.schema", "day: Date\namt: Decimal[9,2]\nkg: Double\n")
        .source(
            "Days",
            "public class Days extends SmvCsvFile { public String path() { return \"days\"; } public Dqm dqm() { return Dqm.create().withPolicy("
                + policy
                + "); } }")
        .module("Copy", "Days", "rows", "")
        .module("Last", "Copy", "rows", "");
  }

  private static TestApp arrive(TestApp app, int day, String amount) {
    return app.file(
        "data/input/days/" + day + ".csv",
        "day,amt,kg\n2024-05-" + (10 + day) + "," + amount + ",0.1\n,,NaN\n");
  }

  @Test
  void aStoredResultGrowsTooOld() {
    TestApp app =
        arrive(
            arrive(daily("Policy.freshWithin(\"day\", java.time.Duration.ofDays(1))"), 2, "1"),
            1,
            "1");
    app.run("--run-date", "2024-05-13").succeeds();
    assertThat(app.smv("plan", "--run-date", "2024-05-14").succeeds().out())
        .contains("freshWithin(day, 1 day)", "A run would fail.");
    Smv.Reply late =
        app.run("--run-date", "2024-05-14")
            .exits(1, "shop.Days failed its checks", "its newest value is 2024-05-12, and");
    assertThat(late.withStatus("skipped")).containsExactly("Copy", "Last");
    assertThat(app.run("--run-date", "2024-05-13").succeeds().withStatus("ran")).isEmpty();
    assertThat(
            arrive(app, 3, "1")
                .run("--run-date", "2024-05-14", "--verify")
                .succeeds()
                .datasets()
                .get("Days")
                .number("filesRead"))
        .isEqualTo(1);
    arrive(app, 0, "1").run("--run-date", "2024-05-15").exits(1, "its newest value is 2024-05-13");
  }

  @Test
  void aFigureMustStayNearItsRange() {
    TestApp app =
        daily(
            "Policy.withinHistory(Metric.avg(\"amt\"), 0.1)).withPolicy(Policy.withinHistory(Metric.avg(\"kg\"), 0)");
    // The averages are 100 and 200, and then fall; by the end the first two have no whole metadata.
    List<String> amounts = List.of("100", "300", "50", "150", "150", "150", "150");
    for (int day = 0; day < amounts.size(); day++) {
      arrive(app, day, amounts.get(day)).run().succeeds();
    }
    arrive(app, 7, "711")
        .run()
        .exits(
            1,
            "withinHistory(avg(amt), 0.1): it is 220.125, and in the last 7 runs it was from 100 to 200");
    arrive(app, 7, "710").run("--verify").succeeds();
    arrive(app, 8, "-9000").run().exits(1, "it is -804.444");
  }

  @Test
  void aRuleAndAFixKnowTheRunsDate() {
    TestApp app =
        arrive(
            arrive(
                daily(
                    "Policy.atLeastOneRow()).withRule(Rule.of(col(\"day\").le(Functions.currentDate())).allowNull()).withFix(Fix.of(\"today\", col(\"day\").isNull(), \"day\", Functions.currentDate())"),
                1,
                "1"),
            5,
            "5");
    assertThat(
            app.run("--run-date", "2024-05-12")
                .succeeds()
                .datasets()
                .get("Days")
                .number("rejected"))
        .isEqualTo(1);
    assertThat(app.smv("show", "Copy", "--run-date", "2024-05-12").succeeds().out())
        .contains("2024-05-11", "2024-05-12")
        .doesNotContain("2024-05-15");
  }

  @Test
  void aColumnOfTheWrongTypeIsRefusedBeforeAnyJob() {
    arrive(daily("Policy.freshWithin(\"amt\", java.time.Duration.ZERO)"), 1, "1")
        .run()
        .exits(2, "amt is a Decimal[9,2]. Name a column of dates or timestamps.");
    daily("Policy.withinHistory(Metric.sum(\"day\"), 0)")
        .run()
        .exits(2, "day is a Date. Name a column of numbers.");
  }
}
