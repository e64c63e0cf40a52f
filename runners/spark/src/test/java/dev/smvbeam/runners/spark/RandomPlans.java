package dev.smvbeam.runners.spark;

import static dev.smvbeam.sdk.Aggregates.count;
import static dev.smvbeam.sdk.Aggregates.countDistinct;
import static dev.smvbeam.sdk.Aggregates.max;
import static dev.smvbeam.sdk.Aggregates.min;
import static dev.smvbeam.sdk.Aggregates.sum;
import static dev.smvbeam.sdk.Columns.coalesce;
import static dev.smvbeam.sdk.Columns.col;
import static dev.smvbeam.sdk.Columns.fn;
import static dev.smvbeam.sdk.Columns.lit;
import static dev.smvbeam.sdk.Columns.not;
import static dev.smvbeam.sdk.Columns.when;
import static dev.smvbeam.sdk.Functions.matches;
import static dev.smvbeam.sdk.Functions.regexpExtract;
import static dev.smvbeam.sdk.Functions.startsWith;
import static dev.smvbeam.sdk.Tables.distinct;
import static dev.smvbeam.sdk.Tables.dupeCheck;
import static dev.smvbeam.sdk.Tables.groupBy;
import static dev.smvbeam.sdk.Tables.joinByKey;
import static dev.smvbeam.sdk.Tables.rename;
import static dev.smvbeam.sdk.Tables.select;
import static dev.smvbeam.sdk.Tables.selectMinus;
import static dev.smvbeam.sdk.Tables.selectWithReplace;
import static dev.smvbeam.sdk.Tables.union;
import static dev.smvbeam.sdk.Tables.where;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.sdk.Aggregate;
import dev.smvbeam.sdk.CheckedRows;
import dev.smvbeam.sdk.Column;
import dev.smvbeam.sdk.Dqm;
import dev.smvbeam.sdk.Fix;
import dev.smvbeam.sdk.Join;
import dev.smvbeam.sdk.Order;
import dev.smvbeam.sdk.OrderedGrouping;
import dev.smvbeam.sdk.Rule;
import dev.smvbeam.sdk.internal.verb.SqlQuery;
import dev.smvbeam.sdk.spi.SqlEngine;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptors;

/**
 * Seeded random plans, built in a pipeline and in DuckDB alike. Every step keeps the same five
 * columns, so any can follow any.
 */
final class RandomPlans {
  static final List<String> COLUMNS = List.of("k", "d", "s", "m", "n");
  private static final int MOST_PAIRS = 20_000;

  static final List<List<Object>> VALUES =
      List.of(
          List.of(0, 0, 0, 1, 2, 3, 7, -1, 1_000_000),
          List.of(0.0, -0.0, Double.NaN, 1.5, -2.25, Double.POSITIVE_INFINITY, 4.0),
          List.of(
              "",
              "a",
              "12",
              "7",
              "Köln",
              "a text of more than seven bytes",
              "a text of more than seven bytes!",
              "😀"),
          Stream.of(
                  "0.00",
                  "0.01",
                  "-1.50",
                  "92233720368547758.07",
                  "92233720368547758.08",
                  "-92233720368547758.08",
                  "-92233720368547758.09",
                  "123456789012345678901234567.89")
              .<Object>map(BigDecimal::new)
              .toList(),
          LongStream.range(-3, 30).<Object>mapToObj(Long::valueOf).toList());

  private final Oracle oracle;
  private final Random random;
  private final List<Step> steps = new ArrayList<>();

  /** Rows, their table in DuckDB, and how they came about. */
  private record Step(PCollection<Row> rows, String table, String history) {}

  /** An expression as a verb has it, and in DuckDB. */
  private record Both(Column verb, String sql) {}

  RandomPlans(Oracle oracle, long seed) throws SQLException {
    this.oracle = oracle;
    random = new Random(seed);
    for (int size : new int[] {0, 3, 40, 90}) {
      List<Object[]> rows = new ArrayList<>();
      while (rows.size() < size) {
        boolean repeats = !rows.isEmpty() && random.nextInt(8) == 0;
        rows.add(
            repeats
                ? pick(rows)
                : VALUES.stream()
                    .map(values -> random.nextInt(7) == 0 ? null : pick(values))
                    .toArray());
      }
      String name = "T" + size;
      steps.add(
          new Step(
              oracle.table(
                  name,
                  "k:Integer;d:Double;s:String;m:Decimal[38,2];n:Long",
                  "k int, d double, s varchar, m decimal(38,2), n bigint",
                  rows),
              name,
              name));
    }
  }

  PCollection<Row> next() {
    return plan(1 + random.nextInt(3)).rows;
  }

  void expectOne() {
    Step step = plan(2 + random.nextInt(3));
    // Leaving columns out lets them be pruned; a decimal is compared as text, to its last digit.
    List<String> shown = random.nextBoolean() ? COLUMNS : someColumns();
    oracle.expect(
        "select "
            + shown.stream()
                .map(name -> name.equals("m") ? "m::varchar" : name)
                .collect(joining(", "))
            + " from "
            + step.table
            + " /* "
            + step.history
            + " */",
        step.rows.apply(
            select(
                shown.stream()
                    .map(name -> name.equals("m") ? col("m").cast("String") : col(name))
                    .toArray(Column[]::new))));
  }

  private Step plan(int depth) {
    if (depth == 0) {
      return random.nextInt(6) == 0
          ? pick(steps)
          : steps.get(random.nextInt(8) == 0 ? random.nextInt(2) : 2 + random.nextInt(2));
    }
    Step in = plan(depth - 1);
    return switch (random.nextInt(16)) {
      case 0, 1, 2 -> filter(in);
      case 3 -> compute(in);
      case 4, 5, 6, 7 -> join(in, plan(random.nextInt(depth)));
      case 8, 9 -> aggregate(in);
      case 10, 11 -> window(in);
      case 12 -> unite(in, plan(random.nextInt(depth)));
      case 13 -> check(in);
      default -> query(in, plan(random.nextInt(depth)));
    };
  }

  private Step step(PCollection<Row> rows, String sql, Step... inputs) {
    String name = "S" + steps.size();
    oracle.define(
        name,
        "select k::int k, d::double d, s::varchar s, m::decimal(38,2) m, n::bigint n from ("
            + sql
            + ")");
    steps.add(
        new Step(
            rows,
            name,
            Stream.of(inputs).map(input -> input.history + "\n").collect(joining())
                + name
                + " = "
                + sql));
    return steps.get(steps.size() - 1);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private List<String> someColumns() {
    return Stream.generate(() -> pick(COLUMNS)).limit(1 + random.nextInt(2)).distinct().toList();
  }

  private Both condition(int depth) {
    if (depth > 0 && random.nextBoolean()) {
      Both one = condition(depth - 1);
      Both other = condition(depth - 1);
      return random.nextBoolean()
          ? new Both(one.verb.and(other.verb), "(" + one.sql + " and " + other.sql + ")")
          : new Both(one.verb.or(other.verb), "(" + one.sql + " or " + other.sql + ")");
    }
    int bound = random.nextInt(8);
    return pick(
        List.of(
            new Both(col("k").lt(bound), "k < " + bound),
            new Both(col("n").ge(lit(bound).plus(1)), "n >= " + (bound + 1)),
            new Both(col("k").ne(col("n")), "k <> n"),
            new Both(col("k").isIn(0, 2, 7), "k in (0, 2, 7)"),
            new Both(col("d").ge(0.0), "d >= 0"),
            new Both(col("d").isNull(), "d is null"),
            new Both(col("s").isNotNull(), "s is not null"),
            new Both(not(startsWith(col("s"), "a")), "not starts_with(s, 'a')"),
            new Both(col("s").gt("7"), "s > '7'"),
            new Both(col("m").gt(0.005), "m > 0.005"),
            new Both(col("m").le(col("n")), "m <= n"),
            new Both(coalesce(col("n"), 0).lt(9), "coalesce(n, 0) < 9"),
            new Both(
                fn("Boolean", row -> row.getInt32("k") == null || row.getInt32("k") != 1),
                "k is distinct from 1")));
  }

  private Step filter(Step in) {
    Both condition = condition(2);
    PCollection<Row> rows =
        random.nextInt(5) == 0
            ? in.rows.apply(Filter.by(row -> true)).setRowSchema(in.rows.getSchema())
            : in.rows;
    return step(
        rows.apply(where(condition.verb)), "from " + in.table + " where " + condition.sql, in);
  }

  /** The casts fail for any row that they must not meet. */
  private Step compute(Step in) {
    Column isNumber = matches(col("s"), "[0-9]+");
    return switch (random.nextInt(4)) {
      case 0 ->
          step(
              in.rows.apply(
                  selectWithReplace(col("m").plus(col("k")).as("m"), col("n").mod(5).as("n"))),
              "select * replace (m + k as m, n % 5 as n) from " + in.table,
              in);
      case 1 ->
          step(
              in.rows.apply(
                  selectWithReplace(
                      when(isNumber, col("s").cast("Long")).otherwise(col("n")).as("n"))),
              "select * replace (coalesce(try_cast(s as bigint), n) as n) from " + in.table,
              in);
      case 2 ->
          step(
              in.rows
                  .apply(where(isNumber))
                  .apply(selectWithReplace(col("s").cast("Long").as("n"))),
              "select * replace (try_cast(s as bigint) as n) from "
                  + in.table
                  + " where try_cast(s as bigint) is not null",
              in);
      default ->
          step(
              in.rows
                  .apply(
                      joinByKey(
                          steps
                              .get(3)
                              .rows
                              .apply(where(isNumber))
                              .apply(select("s"))
                              .apply(distinct()),
                          "s"))
                  .apply(where(col("s").cast("Long").gt(7))),
              "from " + in.table + " where s in (select s from T90) and try_cast(s as bigint) > 7",
              in);
    };
  }

  private Step join(Step left, Step right) {
    boolean isLarge = oracle.count(left.table) * oracle.count(right.table) > MOST_PAIRS;
    String kind =
        pick(
            isLarge
                ? List.of("semi", "anti")
                : List.of("inner", "inner", "inner", "left", "right", "full", "semi", "anti"));
    List<String> keys = someColumns();
    Join verb = joinByKey(right.rows, keys.toArray(String[]::new));
    verb =
        Map.of(
                "inner",
                verb,
                "left",
                verb.left(),
                "right",
                verb.right(),
                "full",
                verb.full(),
                "semi",
                verb.semi(),
                "anti",
                verb.anti())
            .get(kind);
    boolean nullsMatch = random.nextInt(4) == 0;
    verb = nullsMatch ? verb.nullSafe() : verb;
    verb =
        !kind.equals("right") && !kind.equals("full") && random.nextInt(6) == 0
            ? verb.broadcast()
            : verb;
    String sql =
        " from "
            + left.table
            + " a "
            + kind
            + " join "
            + right.table
            + " b on "
            + keys.stream()
                .map(key -> "a." + key + (nullsMatch ? " is not distinct from b." : " = b.") + key)
                .collect(joining(" and "));
    if (kind.equals("semi") || kind.equals("anti")) {
      return step(left.rows.apply(verb), "select a.*" + sql, left, right);
    }
    if (!keys.contains("n") && random.nextInt(3) == 0) {
      Both rest =
          pick(
              List.of(
                  new Both(col("n").lt(col("_n")), "a.n < b.n"),
                  new Both(col("n").gt(5), "a.n > 5"),
                  new Both(col("_n").gt(5), "b.n > 5"),
                  new Both(
                      col("n").lt(3).and(col("_n").gt(9)).or(col("n").gt(20).and(col("_n").lt(9))),
                      "(a.n < 3 and b.n > 9 or a.n > 20 and b.n < 9)")));
      verb = verb.on(rest.verb);
      sql += " and " + rest.sql;
    }
    List<Both> columns = new ArrayList<>();
    for (String name : COLUMNS) {
      boolean isRight = !keys.contains(name) && random.nextBoolean();
      columns.add(
          new Both(
              col(isRight ? "_" + name : name).as(name),
              (keys.contains(name)
                      ? "coalesce(a." + name + ", b." + name + ")"
                      : (isRight ? "b." : "a.") + name)
                  + " as "
                  + name));
    }
    return step(
        left.rows
            .apply(verb)
            .apply(select(columns.stream().map(Both::verb).toArray(Column[]::new))),
        "select " + columns.stream().map(Both::sql).collect(joining(", ")) + sql,
        left,
        right);
  }

  private Step aggregate(Step in) {
    if (random.nextInt(4) == 0) {
      return step(in.rows.apply(distinct()), "select distinct * from " + in.table, in);
    }
    List<String> keys = random.nextInt(6) == 0 ? List.of() : someColumns();
    Map<String, List<Map.Entry<Aggregate, String>>> choices =
        Map.of(
            "k",
                List.of(
                    Map.entry(min("k"), "min(k)"),
                    Map.entry(countDistinct("m"), "count(distinct m)")),
            "d", List.of(Map.entry(max("d"), "max(d)"), Map.entry(sum("d"), "sum(d)")),
            "s", List.of(Map.entry(max("s"), "max(s)"), Map.entry(min("s"), "min(s)")),
            "m", List.of(Map.entry(sum("m"), "sum(m)"), Map.entry(min("m"), "min(m)")),
            "n",
                List.of(
                    Map.entry(count(), "count(*)"),
                    Map.entry(sum("n"), "sum(n)"),
                    Map.entry(countDistinct("d"), "count(distinct d)")));
    List<Aggregate> figures = new ArrayList<>();
    List<String> selected = new ArrayList<>(keys);
    for (String name : COLUMNS) {
      Map.Entry<Aggregate, String> figure = pick(choices.get(name));
      if (!keys.contains(name)) {
        figures.add(figure.getKey().as(name));
        selected.add(figure.getValue() + " as " + name);
      }
    }
    return step(
        in.rows
            .apply(groupBy(keys.toArray(String[]::new)).agg(figures.toArray(Aggregate[]::new)))
            .apply(
                select(col("k").cast("Integer").as("k"), col("d"), col("s"), col("m"), col("n"))),
        "select "
            + String.join(", ", selected)
            + " from "
            + in.table
            + (keys.isEmpty() ? "" : " group by " + String.join(", ", keys)),
        in);
  }

  private Step window(Step in) {
    List<String> keys = random.nextInt(4) == 0 ? List.of() : someColumns();
    List<String> all = new ArrayList<>(COLUMNS);
    Collections.shuffle(all, random);
    List<Map.Entry<Order, String>> order =
        all.stream()
            .map(
                name ->
                    random.nextBoolean()
                        ? Map.entry(col(name).asc(), name)
                        : Map.entry(col(name).desc(), name + " desc"))
            .toList();
    int kind = random.nextInt(4);
    List<Map.Entry<Order, String>> used = kind == 0 ? order.subList(0, 2) : order;
    OrderedGrouping grouping =
        groupBy(keys.toArray(String[]::new))
            .orderBy(used.stream().map(Map.Entry::getKey).toArray(Order[]::new));
    String partition = keys.isEmpty() ? "" : "partition by " + String.join(", ", keys);
    String over =
        " over ("
            + partition
            + " order by "
            + used.stream().map(Map.Entry::getValue).collect(joining(", "))
            + ")";
    if (kind == 3) {
      return step(
          in.rows.apply(grouping.topN(3)),
          "from " + in.table + " qualify row_number()" + over + " <= 3",
          in);
    }
    PCollection<Row> numbered =
        in.rows.apply(
            List.of(
                    grouping.rank("_N"),
                    grouping.rowNumber("_N"),
                    dupeCheck(keys.toArray(String[]::new)))
                .get(kind));
    String value =
        List.of("rank()" + over, "row_number()" + over, "count(*) over (" + partition + ")")
            .get(kind);
    return step(
        numbered.apply(selectMinus("n")).apply(rename("_N", "n")),
        "from (select * replace ("
            + value
            + " as n) from "
            + in.table
            + ")"
            + (kind == 2 ? " where n > 1" : ""),
        in);
  }

  private Step unite(Step one, Step other) {
    return step(
        one.rows.apply(union(other.rows)),
        "from " + one.table + " union all from " + other.table,
        one,
        other);
  }

  private Step check(Step in) {
    Both rule = condition(1);
    Both fixed = condition(0);
    boolean isUnique = random.nextBoolean();
    Dqm dqm =
        Dqm.create()
            .withRule(Rule.of("rule", rule.verb))
            .withFix(Fix.of("fix", fixed.verb, "n", lit(0)));
    CheckedRows checked =
        in.rows.apply((isUnique ? dqm.withRule(Rule.unique("k", "s")) : dqm).reportOnly());
    String marked =
        "(select *, coalesce("
            + rule.sql
            + ", false) and "
            + (isUnique
                ? "(k is null or s is null or count(*) over (partition by k, s) = 1)"
                : "true")
            + " as ok, coalesce("
            + fixed.sql
            + ", false) as hit from "
            + in.table
            + ")";
    Schema counts = SmvSchema.parse("records:Long;rejected:Long;fixed:Long").toBeam();
    oracle.expect(
        "select count(*), count(*) filter (not ok), count(*) filter (ok and hit) from " + marked,
        checked
            .report()
            .apply(
                MapElements.into(TypeDescriptors.rows())
                    .via(
                        report ->
                            Rows.of(
                                counts,
                                new Object[] {
                                  report.records(), report.rejected(), report.fixedRows()
                                })))
            .setRowSchema(counts));
    oracle.expect(
        "select n from " + marked + " where not ok",
        checked
            .rejects()
            .apply(select(regexpExtract(col("record"), "\"n\":(-?[0-9]+)", 1).cast("Long"))));
    return step(
        checked.rows(), "select * replace (if(hit, 0, n) as n) from " + marked + " where ok", in);
  }

  private Step query(Step a, Step b) {
    String key = pick(List.of("k", "s", "m", "n"));
    List<String> forms =
        new ArrayList<>(
            List.of(
                "select * from A a where exists (select 1 from B b where b.@ = a.@ and b.n <> a.n)",
                "select * from A a where not exists (select 1 from B b where b.@ = a.@ and b.n > a.n and b.k < 3)",
                "select * from A a where not exists (select 1 from B b where b.n > 25)",
                "select * from A a where a.@ in (select b.@ from B b where b.k = a.k) and a.n > 0",
                "select * from A a where a.@ not in (select b.@ from B b where b.n > 20)",
                "select * from A a where a.k = 0 or exists (select 1 from B b where b.@ = a.@)",
                "select * from A a where a.n < (select max(b.n) from B b where b.@ = a.@)",
                "select * from A a where a.@ in (select b.@ from B b where b.n >= (select min(c.n) from A c where c.k = b.k))",
                "select a.k, a.d, a.s, a.m, (select count(*) from B b where b.@ = a.@) as n from A a",
                "select * from A except select * from B"));
    if (oracle.count(a.table) * oracle.count(b.table) <= MOST_PAIRS / 4) {
      forms.add(
          "select a.k, b.d, c.s, a.m, b.n from A a, A c, B b where a.@ = b.@ and b.n = c.n and c.k = 0");
      forms.add(
          "select a.k, b.d, a.s, a.m, b.n from A a, B b where a.@ = b.@ and a.n < 9 and b.k = 0 or a.@ = b.@ and b.n > 20");
      forms.add(
          "select a.k, b.d, a.s, a.m, b.n from A a left join B b on a.n < b.n - 25 where a.k = 0");
    }
    String sql = pick(forms).replace("@", key);
    return step(
        SqlQuery.apply(
            a.rows.getPipeline(), SqlEngine.Query.of(sql, false), Map.of("A", a.rows, "B", b.rows)),
        sql.replaceAll("\\bA\\b", a.table).replaceAll("\\bB\\b", b.table),
        a,
        b);
  }
}
