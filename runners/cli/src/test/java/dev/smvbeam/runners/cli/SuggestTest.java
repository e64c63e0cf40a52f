package dev.smvbeam.runners.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuggestTest {
  private static final List<String> ODD =
      List.of(
          "\"); System.exit(9); //",
          "\\u000a */ \\",
          "two\nlines",
          "\u202Eright to left",
          "@MEMBERS@ $1");

  @TempDir Path dir;

  /**
   * Ids, years and days grow. Row 1, which is not among those to learn from, has the only rare kind
   * and the only missing note.
   */
  private String orders(int from, int to) {
    Random random = new Random(from);
    StringBuilder text = new StringBuilder("order_id,ref,day,year,kind,odd,amt,note\n");
    for (int i = from; i < to; i++) {
      text.append(
              String.join(
                  ",",
                  "" + (i + 1),
                  "A-" + (100 + i),
                  LocalDate.of(2020, 1, 1).plusDays(i).toString(),
                  "" + (2020 + i / 365),
                  i == 0 ? "rare" : i % 2 == 0 ? "web" : "shop",
                  '"' + ODD.get(i % ODD.size()).replace("\"", "\"\"") + '"',
                  (1 + random.nextInt(99)) + ".25",
                  i == 0 ? "" : "some words " + "x".repeat(i % 50)))
          .append('\n');
    }
    return text.toString();
  }

  private static TestApp withRules(TestApp app, String schema, String data, String method) {
    return app.input("Raw", schema, data, method).module("Copy", "Raw", "rows", "");
  }

  @Test
  void rulesHoldForLaterDataAndValuesStayText() {
    TestApp app = TestApp.in(dir).file("orders.csv", orders(0, 600));
    Smv.Reply reply = Smv.call("suggest", dir.resolve("orders.csv")).succeeds();
    assertThat(reply.out())
        .contains(
            "Rule.unique(\"order_id\")",
            "Rule.notNull(\"day\")",
            "Rule.set(\"odd\"",
            "Rule.bound(\"amt\", 0, ",
            "Rule.format(\"ref\", \"[A-Z]-[0-9]{3,}\")",
            "tested on the other",
            "\\u202e")
        .doesNotContain("\"kind\", java", "notNull(\"note\")");
    assertThat(reply.err())
        .contains(
            "SetRule(kind) is dropped, since it would reject 1 of 600 rows",
            "NotNullRule(note) is dropped");
    String schema =
        "order_id:Long;ref:String;day:Date;year:Long;kind:String;odd:String;amt:Double;note:String";
    assertThat(
            withRules(app, schema, orders(900, 9_900), reply.out())
                .run()
                .succeeds()
                .datasets()
                .get("Raw")
                .number("rejected"))
        .isZero();
    assertThat(app.smv("suggest", "Copy", "--warn-only").succeeds().out())
        .contains("Rule.notNull(\"note\").warnOnly()");
    assertThat(
            withRules(
                    app,
                    schema,
                    orders(1, 2) + "7,A7,2020-01-01,2020,web,other,-1,x\n",
                    reply.out())
                .run()
                .succeeds()
                .datasets()
                .get("Raw")
                .number("rejected"))
        .isEqualTo(1);
    assertThat(app.smv("rejects", "Raw").succeeds().out())
        .contains("FormatRule(ref)", "SetRule(odd)", "BoundRule(amt)");
  }

  @Test
  void aNewApplicationStartsWithWarnings() {
    TestApp.in(dir).file("orders.csv", orders(0, 60));
    Smv.call("init", dir.resolve("shop"), "--from", dir.resolve("orders.csv")).succeeds();
    TestApp app = new TestApp(dir.resolve("shop"));
    app.file("data/input/orders.csv", orders(0, 60) + orders(5, 6).replaceFirst(".*\n", ""));
    assertThat(app.smv("run", "--run-app").succeeds().out())
        .containsPattern("shop.OrdersFile +ran +61 +0")
        .containsPattern("UniqueRule\\(order_id\\) +warning +2");
  }

  @Test
  void aRowOfTotalsGetsARuleAndTeachesNothing() {
    TestApp.in(dir)
        .file(
            "budget.csv",
            IntStream.range(0, 40)
                .mapToObj(i -> "C-" + (100 + i) + "," + (10 + i % 7) + "\n")
                .collect(joining("", "centre,amt\n", "Total,9999\n")));
    assertThat(Smv.call("suggest", dir.resolve("budget.csv")).exits(0, "row of totals").out())
        .contains(
            "Columns.col(\"centre\").ne(\"Total\")",
            "Rule.bound(\"amt\", 7, 19)",
            "Rule.format(\"centre\"");
  }

  @Test
  void aFolderStartsAnApplicationAndItsBadRecordsAreForetold() {
    TestApp.in(dir)
        .file("days/day=1/a.csv", "n\n" + "1\n".repeat(20))
        .file("days/day=2/a.csv", "n\n#N/A\n#DIV/0!\n")
        .file("days.schema", "@null = #N/A\nn: Long\n");
    Smv.call("init", dir.resolve("shop"), "--from", dir.resolve("days"))
        .exits(0, "1 record cannot be read", "@null = #DIV/0!");
    TestApp app =
        new TestApp(dir.resolve("shop"))
            .edit("data/input/days.schema", "n: Long", "@null = #DIV/0!\nn: Long");
    assertThat(app.run().succeeds().datasets().get("DaysFile").number("rows")).isEqualTo(22);
  }

  @Test
  void aFewRowsGiveNoRules() {
    TestApp.in(dir).file("few.csv", "a\n1\n2\n");
    assertThat(Smv.call("suggest", dir.resolve("few.csv")).exits(0, "too few rows").out())
        .isEqualTo("@Override\npublic Dqm dqm() {\n  return Dqm.create();\n}\n");
  }
}
