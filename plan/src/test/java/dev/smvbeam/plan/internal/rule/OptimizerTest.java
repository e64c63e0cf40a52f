package dev.smvbeam.plan.internal.rule;

import static dev.smvbeam.plan.internal.function.FunctionTable.call;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Expr.Literal;
import dev.smvbeam.plan.internal.expr.Predicates;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.function.AggregateCall;
import dev.smvbeam.plan.internal.function.AggregateFunction;
import dev.smvbeam.plan.internal.function.Casts;
import dev.smvbeam.plan.internal.node.Aggregate;
import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.External;
import dev.smvbeam.plan.internal.node.Filter;
import dev.smvbeam.plan.internal.node.Join;
import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.Table;
import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.plan.internal.node.Union;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shapes that the rules give. That plans keep their rows is the job of RandomPlansTest. */
class OptimizerTest {
  private static final long BROADCAST_BYTES = 1 << 20;

  private record Sized(String name, RowType rowType, TableStatistics statistics, boolean canReject)
      implements Table {
    @Override
    public boolean opensQuickly() {
      return name.equals("Shops");
    }
  }

  private static Scan table(String name, double rows, String columns) {
    return Scan.of(
        new Sized(
            name,
            RowType.of(SmvSchema.parse(columns).fields()),
            new TableStatistics(rows, Map.of()),
            false),
        null);
  }

  private static final Scan SALES =
      table("Sales", 1e8, "store:Long;product:Long;amt:Long;note:String");
  private static final Scan STORES = table("Stores", 100, "store_id:Long;city:String");
  private static final Scan PRODUCTS = table("Products", 1e7, "product_id:Long;kind:String");
  private static final RowType ALL =
      SALES.rowType().plus(STORES.rowType().columns()).plus(PRODUCTS.rowType().columns());

  private static Expr is(String column, Object value) {
    return call("=", ALL.column(column), Literal.of(value));
  }

  private static Expr same(String one, String other) {
    return call("=", ALL.column(one), ALL.column(other));
  }

  private static Join cross(PlanNode left, PlanNode right) {
    return Join.of(left, right, Join.Kind.INNER, Literal.TRUE);
  }

  private static PlanNode keep(PlanNode input, String... columns) {
    return Project.select(input, input.rowType().select(List.of(columns)));
  }

  /** Without the projections, which only say what the scans say too. */
  private static String optimized(PlanNode root) {
    Plan plan = Optimizer.optimize(Plan.of(List.of(root)), BROADCAST_BYTES);
    return text(plan);
  }

  private static String distributed(PlanNode root) {
    return text(Optimizer.distribute(Optimizer.optimize(Plan.of(List.of(root)), BROADCAST_BYTES)));
  }

  private static String text(Plan plan) {
    return Stream.concat(plan.roots().stream(), plan.shared().stream())
        .map(node -> text(node, ""))
        .collect(joining());
  }

  private static String text(PlanNode node, String indent) {
    return node instanceof Project
        ? text(node.inputs().get(0), indent)
        : indent
            + node.describe()
            + "\n"
            + node.inputs().stream().map(input -> text(input, indent + "  ")).collect(joining());
  }

  @Test
  void aCrossJoinGetsItsKeysItsOrderAndItsFilters() {
    PlanNode written =
        Filter.of(
            cross(cross(PRODUCTS, STORES), SALES),
            List.of(same("store", "store_id"), same("product", "product_id"), is("city", "Bonn")));
    assertThat(optimized(keep(written, "amt", "kind")))
        .isEqualTo(
            """
            Join inner on product = product_id
              BroadcastJoin inner on store = store_id
                Scan Sales [store, product, amt]
                Filter city = 'Bonn'
                  Scan Stores [store_id, city], skipping blocks that lack city from 'Bonn' to 'Bonn'
              Scan Products [product_id, kind]
            """);
  }

  @Test
  void anOrGivesUpItsKeyAndFiltersBothSides() {
    Expr first = Predicates.and(List.of(same("store", "store_id"), is("amt", 1L), is("city", "A")));
    Expr second =
        Predicates.and(List.of(is("amt", 2L), same("store", "store_id"), is("city", "B")));
    assertThat(optimized(keep(new Filter(cross(SALES, STORES), call("or", first, second)), "amt")))
        .contains(
            "Join inner on store = store_id, ",
            "  Filter (amt = 1) or (amt = 2)\n",
            "  Filter (city = 'A') or (city = 'B')\n");
  }

  @Test
  void constantsAreFoldedUnlessTheyFail() {
    Expr overflow = call("+", Literal.of(Long.MAX_VALUE), Literal.of(1L));
    assertThat(
            optimized(
                new Filter(
                    SALES,
                    call("<", ALL.column("amt"), call("+", Literal.of(1L), Literal.of(2L))))))
        .startsWith("Filter amt < 3\n");
    assertThat(optimized(new Filter(SALES, call("<", ALL.column("amt"), overflow))))
        .startsWith("Filter amt < (9223372036854775807 + 1)\n");
  }

  @Test
  void whatCanFailStaysAboveAJoin() {
    Expr number = call(">", Casts.cast(ALL.column("note"), Type.LONG), Literal.of(0L));
    assertThat(
            optimized(Filter.of(cross(SALES, STORES), List.of(number, same("store", "store_id")))))
        .startsWith("Filter cast(note as Long) > 0\n  BroadcastJoin inner on store = store_id\n");
  }

  @Test
  void noFilterPassesACheck() {
    Check.Rule rule = new Check.Rule("r", is("amt", 1L), "r", null, false, true);
    Check check =
        new Check(
            SALES,
            SALES.rowType(),
            new Audit("Sales", Audit.Destination.JOB),
            new Check.Tests(List.of(rule), List.of(), List.of()),
            false);
    assertThat(optimized(keep(new Filter(check, is("store", 1L)), "store")))
        .isEqualTo(
            "Filter store = 1\n  Check Sales: r\n    Scan Sales [store, product, amt, note]\n");
  }

  @Test
  void anOuterJoinTurnsInnerOnlyIfItsNullsAreDropped() {
    Join left = Join.of(SALES, STORES, Join.Kind.LEFT, same("store", "store_id"));
    assertThat(optimized(new Filter(left, is("city", "A")))).startsWith("BroadcastJoin inner");
    assertThat(optimized(new Filter(left, call("isNull", ALL.column("city")))))
        .startsWith("Filter city is null\n  BroadcastJoin left");
  }

  @Test
  void aComputedSideIsBroadcastAndATwiceWrittenOneIsComputedOnce() {
    Supplier<PlanNode> total =
        () ->
            new Aggregate(
                SALES,
                ALL.select(List.of()),
                List.of(AggregateCall.of("total", AggregateFunction.SUM, ALL.column("amt"))));
    assertThat(
            optimized(
                cross(cross(total.get(), PRODUCTS), Project.rename(total.get(), List.of("again")))))
        .containsOnlyOnce("Scan Sales")
        .containsSubsequence(
            "BroadcastJoin cross",
            "Scan Products",
            "Reuse shared 1",
            "Reuse shared 1",
            "Aggregate: sum(amt) as total");
  }

  @Test
  void rowsOfUnknownNumberAreNeverBroadcast() {
    PlanNode unknown =
        new Filter(new External("rows", "Theirs", STORES.rowType()), is("city", "A"));
    assertThat(optimized(Join.of(SALES, unknown, Join.Kind.LEFT, same("store", "store_id"))))
        .startsWith("Join left");
  }

  @Test
  void aChainOfDiamondsDoesNotExplode() {
    PlanNode rows = new External("rows", "Theirs", STORES.rowType());
    for (int i = 0; i < 40; i++) {
      rows = Union.of(List.of(new Filter(rows, is("store_id", (long) i)), rows));
    }
    assertThat(optimized(rows).lines().count()).isLessThan(5_000);
  }

  private static Aggregate salesByProduct(PlanNode sales) {
    return new Aggregate(
        sales, ALL.select(List.of("product")), List.of(AggregateCall.countRows("n")));
  }

  @Test
  void theKeysOfAFilteredSideReachTheScanBelowAnAggregate() {
    PlanNode toys = new Filter(PRODUCTS, is("kind", "toy"));
    assertThat(
            distributed(
                keep(
                    Join.of(
                        salesByProduct(SALES),
                        toys,
                        Join.Kind.INNER,
                        same("product", "product_id")),
                    "n")))
        .containsSubsequence("Aggregate by [product]", "KeyFilter 1 on [product]", "Scan Sales")
        .containsSubsequence("CollectKeys 1 [product_id]", "Filter kind = 'toy'");
    assertThat(
            distributed(
                Join.of(
                    salesByProduct(SALES),
                    PRODUCTS,
                    Join.Kind.INNER,
                    same("product", "product_id"))))
        .doesNotContain("Key");
    assertThat(
            distributed(
                Join.of(
                    salesByProduct(SALES), toys, Join.Kind.LEFT, same("product", "product_id"))))
        .doesNotContain("Key");
  }

  /**
   * Otherwise the group of the null key would have only some of its rows, and a figure of it could
   * fail.
   */
  @Test
  void aKeyFilterLeavesTheUnmatchedRowsOfALeftJoinWhole() {
    PlanNode known =
        Join.of(
            SALES,
            table("Known", 1e7, "id:Long"),
            Join.Kind.LEFT,
            call("=", ALL.column("product"), new Expr.ColumnRef("id", Type.LONG)));
    PlanNode counts =
        new Aggregate(
            known, known.rowType().select(List.of("id")), List.of(AggregateCall.countRows("n")));
    assertThat(
            distributed(
                Join.of(
                    counts,
                    new Filter(PRODUCTS, is("kind", "toy")),
                    Join.Kind.INNER,
                    call("=", known.rowType().column("id"), ALL.column("product_id")))))
        .contains("KeyFilter 1 on [id]")
        .doesNotContain("on [product]");
  }

  @Test
  void aKeyFilterStaysAboveACheck() {
    Check counted =
        new Check(
            SALES,
            SALES.rowType(),
            new Audit("Sales", Audit.Destination.JOB),
            Check.Tests.NONE,
            false);
    assertThat(
            distributed(
                Join.of(
                    salesByProduct(counted),
                    new Filter(PRODUCTS, is("kind", "toy")),
                    Join.Kind.INNER,
                    same("product", "product_id"))))
        .containsSubsequence("KeyFilter 1", "Count the rows of Sales", "Scan Sales");
  }

  @Test
  void onlyAVerySmallSideInAFewFilesIsReplicated() {
    Function<PlanNode, String> joined =
        stores -> distributed(Join.of(SALES, stores, Join.Kind.INNER, same("store", "store_id")));
    assertThat(joined.apply(table("Shops", 100, "store_id:Long")))
        .containsSubsequence("BroadcastJoin", "Scan Sales", "Replicate", "Scan Shops");
    assertThat(joined.apply(STORES)).startsWith("BroadcastJoin").doesNotContain("Replicate");
    assertThat(joined.apply(Aggregate.distinct(table("Shops", 100, "store_id:Long"))))
        .doesNotContain("Replicate");
  }
}
