package dev.smvbeam.runners.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.schema.internal.Json;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code smv lineage}, and what {@code smv plan} foresees of an edit. */
class LineageTest {
  @TempDir Path dir;

  private TestApp shop() {
    return TestApp.in(dir)
        .input(
            "Sales",
            "id:Long;store:Long;qty:Long;price:Decimal[9,2];note:String",
            "id,store,qty,price,note\n1,1,2,3.50,a\n2,2,1,1.00,b\n",
            "public Dqm dqm() { return Dqm.create().withRule(Rule.unique(\"id\")).withRule(Rule.notNull(\"note\").warnOnly()); }")
        .input(
            "Stores",
            "store:Long;city:String;open:Boolean",
            "store,city,open\n1,Bonn,true\n2,Ulm,true\n",
            "")
        .module(
            "Lines",
            "Sales Stores",
            "rows.apply(joinByKey(in.get(Stores.class).apply(where(col(\"open\"))), \"store\")).apply(selectPlus(col(\"qty\").times(col(\"price\")).as(\"amount\")))",
            "")
        .file(
            "src/main/java/shop/ByCity.sql",
            "select upper(city) as `the.city`, sum(amount) as total, count(*) as n, rank() over (order by sum(qty) desc) as place from Lines group by upper(city)");
  }

  private static Json lineage(TestApp app, Object... arguments) {
    return Json.parse(
        app.smv(Stream.concat(Stream.of("lineage", "--json"), Stream.of(arguments)).toArray())
            .succeeds()
            .out());
  }

  @Test
  void aColumnLeadsThroughSqlAndVerbsToItsInputsWithNoJob() {
    TestApp app = shop();
    Json total = lineage(app, "ByCity.total");
    assertThat(total.texts("sources")).containsExactly("shop.Sales.price", "shop.Sales.qty");
    assertThat(total.texts("influences"))
        .containsExactly(
            "shop.Sales.id",
            "shop.Sales.store",
            "shop.Stores.city",
            "shop.Stores.open",
            "shop.Stores.store");
    assertThat(total.texts("unknown")).isEmpty();
    assertThat(app.smv("lineage", "ByCity.total").succeeds().out())
        .startsWith("shop.ByCity.total = sum(amount)\n  shop.Lines.amount = qty * price\n")
        .containsPattern("shop.Sales.id +rule\n")
        .containsPattern("shop.Stores.open +filter\n");
    assertThat(lineage(app, "shop.ByCity.the.city").texts("sources"))
        .containsExactly("shop.Stores.city");
    assertThat(lineage(app, "ByCity.n").texts("sources")).isEmpty();
    assertThat(lineage(app, "ByCity.place").texts("sources")).containsExactly("shop.Sales.qty");
    assertThat(dir.resolve("data/output")).doesNotExist();
    app.smv("lineage", "ByCity.totl").exits(2, "has no column \"totl\"", "total");
    app.smv("lineage", "ByCity").exits(2, "Name a column");
    app.smv("lineage", "ByCty.total").exits(2, "There is no dataset \"ByCty\"");
  }

  @Test
  void everyKeyOfAReferenceAndAFixThatCanFailChooseRows() {
    TestApp app =
        shop()
            .input("Places", "store:Long;note:String;size:Long", "store,note,size\n", "")
            .module(
                "Known",
                "Lines",
                "rows",
                "public Dqm dqm() { return Dqm.create().withRule(Rule.references(List.of(\"store\", \"note\"), Places.class, List.of(\"store\", \"note\"))); }")
            .module(
                "Fixed",
                "Places",
                "rows",
                "public Dqm dqm() { return Dqm.create().withFix(Fix.of(\"f\", col(\"size\").isNull(), \"size\", col(\"note\").cast(\"Long\"))); }");
    assertThat(lineage(app, "Known.qty").texts("influences"))
        .contains("shop.Places.store", "shop.Places.note", "shop.Sales.note")
        .doesNotContain("shop.Places.size");
    assertThat(lineage(app, "Fixed.store").texts("influences"))
        .containsExactly("shop.Places.note", "shop.Places.size");
  }

  @Test
  void downstreamTellsValuesFromRows() {
    TestApp app = shop();
    Json price = lineage(app, "Sales.price", "--downstream");
    assertThat(price.texts("downstream"))
        .containsExactly("shop.Lines.price", "shop.Lines.amount", "shop.ByCity.total");
    assertThat(price.texts("influenced")).isEmpty();
    assertThat(lineage(app, "Stores.open", "--downstream").texts("influenced"))
        .contains("shop.ByCity.n")
        .doesNotContain("shop.Stores.city");
    assertThat(lineage(app, "Lines.amount", "--downstream").texts("downstream"))
        .containsExactly("shop.ByCity.total");
  }

  @Test
  void pastAUsersCodeItDoesNotGuess() {
    TestApp app =
        shop()
            .module(
                "Coded",
                "Sales",
                "rows.apply(selectPlus(fn(\"Long\", row -> row.getInt64(\"qty\")).plus(col(\"id\")).as(\"x\")))",
                "")
            .module(
                "Foreign",
                "Sales",
                "rows.apply(\"Keep\", Filter.by(row -> true)).setRowSchema(rows.getSchema())",
                "")
            .module(
                "Wide",
                "Sales",
                "rows.apply(groupBy(\"store\").pivot(\"note\").agg(sum(\"qty\")))",
                "");
    assertThat(lineage(app, "Coded.x").texts("sources")).containsExactly("shop.Sales.id");
    assertThat(lineage(app, "Coded.x").texts("unknown"))
        .containsExactly("Java code (fn) in shop.Coded");
    assertThat(lineage(app, "Coded.qty").texts("unknown")).isEmpty();
    assertThat(lineage(app, "Foreign.qty").texts("sources")).isEmpty();
    assertThat(app.smv("lineage", "Foreign.qty").succeeds().out())
        .contains("not known past", "the transform Keep in shop.Foreign");
    assertThat(lineage(app, "Sales.note", "--downstream").texts("unknown")).hasSize(3);
    app.smv("run", "-m", "Wide").succeeds();
    assertThat(lineage(app, "Wide.store").texts("unknown"))
        .containsExactly("shop.Wide, whose columns depend on its rows");
  }

  @Test
  void aLongChainOfExpressionsStaysShort() {
    TestApp app =
        shop()
            .module(
                "Doubled",
                "Sales",
                "rows"
                    + ".apply(selectWithReplace(col(\"qty\").plus(col(\"qty\")).as(\"qty\")))"
                        .repeat(60),
                "");
    assertThat(app.smv("lineage", "Doubled.qty").succeeds().out())
        .hasSizeLessThan(1_000)
        .contains("shop.Sales.qty");
  }

  @Test
  void planNamesTheColumnsOfAnEditAndWhatWouldFail() {
    TestApp app = shop().module("Top", "ByCity", "rows", "");
    app.run().succeeds();
    assertThat(app.smv("plan").succeeds().out()).doesNotContain("Columns", "fail");
    app.editClass(
        "Lines",
        "as(\"amount\"))",
        "as(\"value\"))).apply(selectWithReplace(col(\"id\").cast(\"String\").as(\"id\"))");
    assertThat(app.smv("plan").succeeds().out())
        .containsPattern("shop.Lines +value +added as Decimal")
        .containsPattern("shop.Lines +amount +removed")
        .containsPattern("shop.Lines +id +retyped from Long to String")
        .containsPattern("shop.ByCity: .*amount")
        .contains("shop.Top: It needs shop.ByCity", "A run would fail.");
    Json plan = Json.parse(app.smv("plan", "-m", "Lines", "--json").succeeds().out());
    assertThat(plan.objects("wouldFail"))
        .map(failure -> failure.text("fqn"))
        .containsExactly("shop.ByCity", "shop.Top");
    assertThat(plan.objects("columnChanges"))
        .singleElement()
        .satisfies(
            lines ->
                assertThat(lines.objects("removed"))
                    .map(column -> column.text("name"))
                    .containsExactly("amount"));
  }
}
