package dev.smvbeam.runners.direct;

import static dev.smvbeam.sdk.Columns.col;
import static dev.smvbeam.sdk.Columns.lit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.io.csv.SmvCsvStringData;
import dev.smvbeam.sdk.Dqm;
import dev.smvbeam.sdk.DqmOutcome;
import dev.smvbeam.sdk.DqmReport;
import dev.smvbeam.sdk.Fix;
import dev.smvbeam.sdk.Policy;
import dev.smvbeam.sdk.Rule;
import dev.smvbeam.sdk.Smv;
import dev.smvbeam.sdk.Threshold;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DqmTest {
  private static final String COLUMNS = "id:Integer;code:String";
  private static Dqm checks;

  public static class Known extends SmvCsvStringData {
    @Override
    public String schemaStr() {
      return "key:Long";
    }

    @Override
    public String dataStr() {
      return "1;1;2";
    }
  }

  public static class Checked extends SmvCsvStringData {
    @Override
    public String schemaStr() {
      return COLUMNS;
    }

    @Override
    public String dataStr() {
      return "1,a;3,b";
    }

    @Override
    public Dqm dqm() {
      return checks;
    }
  }

  private static ModuleTest check(Dqm dqm, String data) {
    checks = dqm;
    return ModuleTest.of(Checked.class).given(Checked.class, COLUMNS, data);
  }

  private static Dqm rules(Rule... rules) {
    return Stream.of(rules).reduce(Dqm.create(), Dqm::withRule, (first, second) -> second);
  }

  @Test
  void everyRuleSeesEveryRowAndARejectNamesThemAll() {
    ModuleTest.Result result =
        check(
                rules(
                    Rule.bound("id", 1, 5),
                    Rule.set("code", Set.of("a", "bb")).allowNull(),
                    Rule.format("code", "[a-z]").allowNull(),
                    Rule.notNull("code").warnOnly()),
                "1,a; 4,; 5,a; 0,X; 2,bb; ,a")
            .expect(COLUMNS, "1,a; 4,");
    assertThat(result.report().ruleHits())
        .isEqualTo(
            Map.of(
                "BoundRule(id)",
                3L,
                "SetRule(code)",
                1L,
                "FormatRule(code)",
                2L,
                "NotNullRule(code)",
                1L));
    assertThat(result.rejects())
        .hasSize(4)
        .map(reject -> reject.getArray("rules") + reject.getString("record"))
        .contains("[BoundRule(id), SetRule(code), FormatRule(code)]{\"id\":0,\"code\":\"X\"}");
  }

  @Test
  void aLambdaThatThrowsRejectsItsRowWithTheMessage() {
    assertThat(
            check(
                    rules(Rule.of("numeric", row -> Integer.parseInt(row.getString("code")) > 0)),
                    "1,7; 2,x")
                .expect(COLUMNS, "1,7")
                .rejects())
        .singleElement()
        .satisfies(
            reject -> assertThat(reject.getString("reason")).contains("For input string: \"x\""));
  }

  @Test
  void fixesReadTheValuesFromBeforeAnyFix() {
    Dqm dqm =
        Dqm.create()
            .withFix(Fix.format("code", "[a-z]", "?"))
            .withFix(Fix.set("code", Set.of("a"), "other"))
            .withFix(Fix.of("mark", col("code").eq("b"), "id", lit(0)));
    DqmReport report =
        check(dqm, "1,a; 2,b; 3,XX; 4,").expect(COLUMNS, "1,a; 0,other; 3,?; 4,").report();
    assertThat(report.fixHits())
        .isEqualTo(Map.of("FormatFix(code)", 1L, "SetFix(code)", 1L, "mark", 1L));
    assertThat(report.fixedRows()).isEqualTo(2);
  }

  @Test
  void keyRulesRejectTheOffendingRows() {
    ModuleTest.Result result =
        check(
                rules(
                    Rule.unique("code"),
                    Rule.references("id", Known.class, "key"),
                    Rule.of("whole", row -> row.getFieldCount() == 2)),
                "1,a; 3,a; 2,; 2,; ,b; 1,c")
            .expect(COLUMNS, "2,; 2,; 1,c")
            .expectRejects("UniqueRule(code)", 2)
            .expectRejects("ReferenceRule(id)", 2);
    assertThat(result.rejects())
        .map(reject -> reject.getString("reason") + " " + reject.getString("record"))
        .contains(
            "UniqueRule(code): (code is unique) is false; ReferenceRule(id): (id is in Known) is false {\"id\":3,\"code\":\"a\"}");
  }

  @Test
  void aReferenceIsResolvedInAPlainPipeline() {
    checks = rules(Rule.references("id", Known.class, "key"));
    Pipeline pipeline = Pipeline.create();
    PAssert.that(
            pipeline
                .apply(Smv.resolve(Checked.class))
                .apply(
                    MapElements.into(TypeDescriptors.strings()).via(row -> row.getString("code"))))
        .containsInAnyOrder("a");
    pipeline.run().waitUntilFinish();
  }

  private static DqmReport judge(
      Dqm dqm, long records, long rejects, long nulls, Tally... history) {
    return DqmOutcome.of(
            dqm, "d", tally(records, rejects, nulls), List.of(history), LocalDateTime.MIN)
        .report();
  }

  private static Tally tally(long records, long hits, long nulls) {
    Tally tally = new Tally();
    tally.add(Tally.RECORDS, records);
    Stream.of(Tally.RULE_REJECTS, Tally.FIXED_ROWS, Tally.RULE_PREFIX + "r", Tally.FIX_PREFIX + "f")
        .forEach(key -> tally.add(key, hits));
    tally.add(Tally.NULLS_PREFIX + "code", nulls);
    return tally;
  }

  static Stream<Dqm> failingAtSevenOfAHundred() {
    Rule rule = Rule.of("r", lit(true));
    Fix fix = Fix.of("f", lit(true), "id", lit(0));
    return Stream.concat(
        Stream.of(Threshold.count(7), Threshold.share(0.07))
            .flatMap(
                limit ->
                    Stream.of(
                        rules(rule.failOn(limit)),
                        rules(rule.warnOnly().failOn(limit)),
                        Dqm.create().withFix(fix.failOn(limit)))),
        Stream.of(
                Policy.failTotalRuleCount(7),
                Policy.failTotalRuleShare(0.07),
                Policy.failTotalFixCount(7),
                Policy.failTotalFixShare(0.07),
                Policy.of("own", report -> report.rejected() < 7))
            .map(Dqm.create()::withPolicy));
  }

  @ParameterizedTest
  @MethodSource("failingAtSevenOfAHundred")
  void aLimitFailsWhenReachedAndNotOnEmptyInput(Dqm dqm) {
    assertThat(
            List.of(
                judge(dqm, 100, 6, 0).passed(),
                judge(dqm, 100, 7, 0).passed(),
                judge(dqm, 0, 0, 0).passed()))
        .containsExactly(true, false, true);
  }

  @Test
  void rowCountsHaveBounds() {
    check(Dqm.create().withPolicy(Policy.atLeastOneRow()), "").expectFailure("there are no rows");
    Dqm between = Dqm.create().withPolicy(Policy.rowCountBetween(2, 3));
    assertThat(LongStream.rangeClosed(1, 4).mapToObj(rows -> judge(between, rows, 0, 0).passed()))
        .containsExactly(false, true, true, false);
  }

  @Test
  void changesAreJudgedAgainstTheLastRun() {
    Dqm dqm =
        Dqm.create()
            .withPolicy(Policy.maxRowCountChange(0.1))
            .withPolicy(Policy.maxNullShareChange("code", 0.05));
    assertThat(judge(dqm, 5, 0, 5).passed()).isTrue();
    assertThat(judge(dqm, 100, 0, 15, tally(100, 0, 10), tally(1, 0, 0)).passed()).isTrue();
    assertThat(judge(dqm, 110, 0, 11, tally(100, 0, 10)).passed()).isTrue();
    assertThat(judge(dqm, 89, 0, 0, tally(100, 0, 10)).failures())
        .map(failure -> failure.replaceAll("\\. If.*", ""))
        .containsExactly(
            "maxRowCountChange(0.1): the rows went from 100 to 89",
            "maxNullShareChange(code, 0.05): its nulls went from 10.00% to 0.00%");
  }
}
