package dev.smvbeam.runners.spark;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.engine.internal.beam.Planned;
import dev.smvbeam.engine.internal.scan.SourceTable;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.TableStatistics;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.ValueText;
import dev.smvbeam.sdk.spi.BatchReader;
import dev.smvbeam.sdk.spi.ReadListener;
import dev.smvbeam.sdk.spi.RowReader;
import dev.smvbeam.sdk.spi.RowSource;
import dev.smvbeam.sdk.spi.ScanRequest;
import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.assertj.core.api.SoftAssertions;

/**
 * Two seeded random tables, A and B, in a pipeline and in DuckDB. They have nulls, and one key that
 * most rows share.
 */
final class Oracle implements AutoCloseable {
  private static final String COLUMNS =
      "id:Long;k:Integer;g:String;s:String;i:Integer;m:Decimal[9,2];d:Double;b:Boolean;dt:Date;ts:Timestamp";
  private static final String SQL_COLUMNS =
      "id bigint, k int, g varchar, s varchar, i int, m decimal(9,2), d double, b boolean, dt date, ts timestamp";
  private static final List<String> TEXTS =
      List.of("", " a b ", "abc", "Köln", "a-b-c", "😀x", "12", "ABC");
  private static final Map<String, Queue<String>> RESULTS = new ConcurrentHashMap<>();

  final PCollection<Row> a;
  final PCollection<Row> b;

  private final Pipeline pipeline;
  private final long seed;
  private final Random random;
  private final Connection database = DriverManager.getConnection("jdbc:duckdb:");
  private final Map<String, String> queries = new LinkedHashMap<>();

  Oracle(Pipeline pipeline, long seed, int rowsOfA, int rowsOfB) throws SQLException {
    this.pipeline = pipeline;
    this.seed = seed;
    random = new Random(seed);
    RESULTS.clear();
    a = table("A", rowsOfA);
    b = table("B", rowsOfB);
  }

  private PCollection<Row> table(String name, int size) throws SQLException {
    return table(
        name, COLUMNS, SQL_COLUMNS, LongStream.range(0, size).mapToObj(this::randomRow).toList());
  }

  PCollection<Row> table(String name, String columns, String sqlColumns, List<Object[]> values)
      throws SQLException {
    Schema schema = SmvSchema.parse(columns).toBeam();
    List<Row> rows = values.stream().map(row -> Rows.of(schema, row)).toList();
    try (Statement sql = database.createStatement()) {
      sql.execute("create table " + name + " (" + sqlColumns + ")");
      for (Row row : rows) {
        sql.execute(
            Stream.of(Rows.values(row))
                .map(value -> value == null ? "null" : "'" + ValueText.of(value) + "'")
                .collect(joining(",", "insert into " + name + " values (", ")")));
      }
    }
    return Planned.rows(
        pipeline,
        name,
        Scan.of(
            new SourceTable(
                name, new Listed(schema, rows, Math.floorMod(seed + name.hashCode(), 3))),
            null),
        schema);
  }

  /**
   * Like a file, it leaves out the columns that nobody asks for. Its batches are tiny, so that
   * there are many. With {@code guise} 1 it claims to be large, and with 2 to open quickly, so that
   * all the rules on joins apply.
   */
  private record Listed(Schema schema, List<Row> rows, int guise)
      implements RowSource, RowSource.Split {
    @Override
    public long bytes() {
      return rows.size();
    }

    @Override
    public List<Split> split(long targetBytes) {
      int half = rows.size() / 2;
      return guise != 1
          ? List.of(this)
          : List.of(
              new Listed(schema, List.copyOf(rows.subList(0, half)), guise),
              new Listed(schema, List.copyOf(rows.subList(half, rows.size())), guise));
    }

    @Override
    public TableStatistics statistics() {
      return new TableStatistics(rows.size() * (guise == 1 ? 50_000.0 : 1), Map.of());
    }

    @Override
    public boolean opensQuickly() {
      return guise == 2;
    }

    @Override
    public BatchReader openBatches(ScanRequest request, ReadListener listener) {
      return BatchReader.gathering(
          open(request.wanted(), listener),
          new ScanRequest(request.table(), request.wanted(), List.of(), 7));
    }

    @Override
    public RowReader open(BitSet wanted, ReadListener listener) {
      Iterator<Row> remaining = rows.iterator();
      return new RowReader() {
        @Override
        public Object[] next() {
          if (!remaining.hasNext()) {
            return null;
          }
          Row row = remaining.next();
          return IntStream.range(0, row.getFieldCount())
              .mapToObj(i -> wanted.get(i) ? row.<Object>getValue(i) : null)
              .toArray();
        }

        @Override
        public void close() {}
      };
    }
  }

  private Object[] randomRow(long id) {
    Object[] row = {
      id,
      random.nextBoolean() ? 0 : random.nextInt(12),
      "g" + random.nextInt(3),
      TEXTS.get(random.nextInt(TEXTS.size())),
      random.nextInt(21) - 10,
      BigDecimal.valueOf(random.nextInt(2_000_000) - 1_000_000L, 2),
      (random.nextInt(400) - 200) / 8.0,
      random.nextBoolean(),
      LocalDate.ofEpochDay(18_000 + random.nextInt(900)),
      LocalDateTime.ofEpochSecond(
          1_600_000_000L + random.nextInt(90_000_000),
          random.nextInt(1_000_000) * 1_000,
          ZoneOffset.UTC)
    };
    IntStream.range(1, row.length)
        .filter(column -> random.nextInt(6) == 0)
        .forEach(column -> row[column] = null);
    return row;
  }

  /** Gives the rows of a query a name in DuckDB. */
  void define(String name, String sql) {
    try (Statement statement = database.createStatement()) {
      statement.execute("create table " + name + " as " + sql);
    } catch (SQLException e) {
      throw new AssertionError(sql, e);
    }
  }

  long count(String table) {
    try (Statement sql = database.createStatement();
        ResultSet rows = sql.executeQuery("select count(*) from " + table)) {
      rows.next();
      return rows.getLong(1);
    } catch (SQLException e) {
      throw new AssertionError(table, e);
    }
  }

  /** After the run, these rows must be those of the query. */
  void expect(String sql, PCollection<Row> rows) {
    String id = queries.size() + ": " + sql;
    queries.put(id, sql);
    Collection<String> unused = collect(id, rows);
  }

  /** After the run it has the rows, with bars between their cells. */
  static Collection<String> collect(String id, PCollection<Row> rows) {
    RESULTS.put(id, new ConcurrentLinkedQueue<>());
    rows.apply(ParDo.of(new CollectFn(id)));
    return RESULTS.get(id);
  }

  void verify() throws SQLException {
    SoftAssertions softly = new SoftAssertions();
    for (Map.Entry<String, String> query : queries.entrySet()) {
      List<String> expected = new ArrayList<>();
      try (Statement sql = database.createStatement();
          ResultSet rows = sql.executeQuery(query.getValue())) {
        while (rows.next()) {
          List<Object> values = new ArrayList<>();
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            values.add(
                rows.getMetaData().getColumnTypeName(i).equals("TIMESTAMP")
                    ? rows.getObject(i, LocalDateTime.class)
                    : rows.getObject(i));
          }
          expected.add(text(values.stream()));
        }
      }
      List<String> unexpected = new ArrayList<>(RESULTS.get(query.getKey()));
      expected.removeIf(unexpected::remove);
      softly
          .assertThat(
              Stream.concat(
                  expected.stream().sorted().limit(2).map(row -> "missing " + row),
                  unexpected.stream().sorted().limit(2).map(row -> "unexpected " + row)))
          .as("%s", query.getKey())
          .isEmpty();
    }
    softly.assertAll();
  }

  /** Numbers count to twelve digits, whatever their types. */
  private static String text(Stream<Object> values) {
    return values
        .map(
            value ->
                value instanceof Number number && Double.isFinite(number.doubleValue())
                    ? new BigDecimal(number.toString(), new MathContext(12))
                        .stripTrailingZeros()
                        .toPlainString()
                    : Json.write(value))
        .collect(joining("|"));
  }

  static final class CollectFn extends DoFn<Row, Void> {
    private final String id;

    CollectFn(String id) {
      this.id = id;
    }

    @ProcessElement
    public void process(@Element Row row) {
      RESULTS.get(id).add(text(Stream.of(Rows.values(row))));
    }
  }

  @Override
  public void close() throws SQLException {

    database.close();
  }
}
