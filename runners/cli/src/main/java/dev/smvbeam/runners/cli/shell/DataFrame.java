package dev.smvbeam.runners.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.ReadAudit;
import dev.smvbeam.engine.internal.audit.RowVisitor;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.io.base.internal.RowFiles;
import dev.smvbeam.io.csv.CsvAttributes;
import dev.smvbeam.io.csv.SmvCsvIO;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.runners.cli.internal.Profiles;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.RowPrinter;
import dev.smvbeam.runners.cli.internal.print.TextTable;
import dev.smvbeam.runners.core.internal.run.Query;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.ValueText;
import dev.smvbeam.sdk.Edd;
import dev.smvbeam.sdk.EddReport;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * A table in {@code smv shell}. Verbs are checked at once and run when rows are first needed; the
 * rows are then kept in a temporary folder until the shell ends.
 *
 * <pre>{@code
 * var large = df("AmountByZip").apply(where(col("total").gt(100)))
 * large.count()
 * large.saveAsCsvWithSchema("out/large.csv")
 * }</pre>
 */
public final class DataFrame {
  private static final int ROWS_SHOWN = 20;

  /** A larger file is shown from its head, without reading the rest. */
  private static final long MOST_BYTES_READ_TO_SHOW = 8 << 20;

  private final Workspace space;
  private final Schema schema;
  private final List<DataFrame> parents;
  private final @Nullable Logic logic;
  private final boolean keepsOrder;
  private String label = "a table";
  private @Nullable RowSource source;
  private long bytes;
  private @Nullable Checked checked;

  interface Logic {
    PCollection<Row> expand(Pipeline pipeline, List<PCollection<Row>> parents);
  }

  /** Gives rejects to a visitor. */
  interface Rejects {
    void forEach(RowVisitor visitor);
  }

  /** What is known once every record has been read. */
  private record Checked(long count, Rejects rejects) {}

  private DataFrame(
      Workspace space,
      Schema schema,
      List<DataFrame> parents,
      @Nullable Logic logic,
      boolean keepsOrder) {
    this.space = space;
    this.schema = schema;
    this.parents = parents;
    this.logic = logic;
    this.keepsOrder = keepsOrder;
  }

  static DataFrame unread(Workspace space, RowSource records, long bytes) {
    DataFrame frame = new DataFrame(space, records.schema(), List.of(), null, true);
    frame.source = records;
    frame.bytes = bytes;
    return frame;
  }

  static DataFrame stored(
      Workspace space, RowSource rows, long count, Rejects rejects, boolean keepsOrder) {
    DataFrame frame = new DataFrame(space, rows.schema(), List.of(), null, keepsOrder);
    frame.enter(rows, new Checked(count, rejects));
    return frame;
  }

  static DataFrame derived(Workspace space, List<DataFrame> parents, Logic logic) {
    Pipeline neverRun = Pipeline.create();
    List<PCollection<Row>> empty =
        parents.stream().map(parent -> neverRun.apply(Create.empty(parent.schema))).toList();
    return new DataFrame(
        space, Rows.schemaOf(logic.expand(neverRun, empty)), parents, logic, false);
  }

  /** Gives it the name under which plans show it. */
  DataFrame labelled(String name) {
    label = name;
    return this;
  }

  /** Applies a verb of {@code Tables}, or any Beam transform from rows to rows. */
  public DataFrame apply(PTransform<? super PCollection<Row>, PCollection<Row>> verb) {
    return derived(space, List.of(this), (pipeline, rows) -> rows.get(0).apply(verb));
  }

  /**
   * Applies a verb that needs a second table: {@code sales.apply(stores, s -> joinByKey(s, "id"))}.
   */
  public DataFrame apply(
      DataFrame other,
      Function<PCollection<Row>, PTransform<? super PCollection<Row>, PCollection<Row>>> verb) {
    return derived(
        space,
        List.of(this, other),
        (pipeline, rows) -> rows.get(0).apply(verb.apply(rows.get(1))));
  }

  /** Makes this a table of {@link Shell#sql}, and returns it. */
  public DataFrame as(String tableName) {
    space.name(tableName, this);
    return this;
  }

  public SmvSchema schema() {
    return SmvSchema.of(schema);
  }

  public long count() {
    return checked().count;
  }

  /** Prints the first 20 rows. */
  public void show() {
    show(ROWS_SHOWN);
  }

  public void show(long rows) {
    if (rows < 0) {
      throw new SetupException("Cannot show " + rows + " rows. Use 0 or more.");
    }
    print(space.console, rows);
  }

  /** Prints the first row, a column on each line. */
  public void peek() {
    List<Object[]> first = new ArrayList<>();
    visitHead(row -> !first.add(row));
    List<Field> fields = schema().fields();
    TextTable table = new TextTable(List.of());
    for (int i = 0; i < fields.size() && !first.isEmpty(); i++) {
      table.add(
          fields.get(i).name() + ": " + fields.get(i).type().label(),
          "= " + ValueText.of(first.get(0)[i]));
    }
    space.console.print(first.isEmpty() ? "There are no rows.\n" : table);
  }

  /**
   * Prints the plan that computes this table from those whose rows are at hand. It runs nothing.
   */
  public void explain() {
    Set<DataFrame> found = new LinkedHashSet<>();
    parents.forEach(parent -> parent.addSourcesTo(found));
    List<DataFrame> leaves = logic == null ? List.of(this) : List.copyOf(found);
    space.explain(
        leaves.stream().map(leaf -> leaf.label).toList(),
        leaves.stream().map(leaf -> requireNonNull(leaf.source)).toList(),
        (pipeline, reads) ->
            logic == null
                ? reads.get(0)
                : derive(pipeline, leaf -> reads.get(leaves.indexOf(leaf))));
  }

  /** The profile of these columns, or else of all. */
  public EddReport edd(String... columns) {
    return edd(columns.length == 0 ? Profiles.standard() : Edd.create().addBaseTasks(columns));
  }

  public EddReport edd(Edd tasks) {
    List<Row> figures = new ArrayList<>();
    DataFrame profile = apply(tasks);
    profile.visitHead(row -> figures.add(Rows.of(profile.schema, row)));
    return EddReport.of(figures).inOrderOf(schema);
  }

  /**
   * The records that were left out: by a dataset's checks, or in reading the files behind this
   * table.
   */
  public DataFrame rejects() {
    return space.rejects(checked().rejects);
  }

  /** Writes the rows with a header, and their schema beside them. */
  public void saveAsCsvWithSchema(String path) {
    boolean isTsv = path.toLowerCase(Locale.ROOT).endsWith(".tsv");
    saveAsCsvWithSchema(
        path, isTsv ? CsvAttributes.defaultTsvWithHeader() : CsvAttributes.defaultCsvWithHeader());
  }

  public void saveAsCsvWithSchema(String path, CsvAttributes attributes) {
    String file = space.path(path);
    long count = count();
    space.write(
        requireNonNull(source),
        bytes,
        SmvCsvIO.saveAsCsvWithSchema(file, attributes).withFormulaGuard());
    space.console.say("Wrote " + Messages.count(count, "row") + " to " + file);
  }

  /** What {@link #show()} prints. */
  @Override
  public String toString() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    Console console = new Console(text, text, false);
    print(console, ROWS_SHOWN);
    console.flush();
    return text.toString(UTF_8).stripTrailing();
  }

  private void print(Console console, long limit) {
    if (isLargeAndUnread()) {
      RowPrinter printer = new RowPrinter(console, schema, false, limit);
      visitHead(printer);
      printer.finish();
      console.println("... from the start of the data. count() reads all of it.");
    } else {
      long count = count();
      RowPrinter.print(console, requireNonNull(source), count, keepsOrder, false, limit);
    }
  }

  private boolean isLargeAndUnread() {
    return checked == null && logic == null && bytes > MOST_BYTES_READ_TO_SHOW;
  }

  private void visitHead(RowVisitor visitor) {
    if (!isLargeAndUnread()) {
      Checked unused = checked();
    }
    ReadAudit audit = new ReadAudit("", reject -> {});
    try {
      RowFiles.forFirst(requireNonNull(source), audit, visitor);
    } catch (IOException e) {
      throw Storage.failure("read", "the table", e);
    }
    audit
        .tally()
        .samples(Tally.PARSE_REJECTS)
        .forEach(reject -> space.console.notice("Left out: " + reject.describe()));
  }

  private Checked checked() {
    if (checked == null) {
      Set<DataFrame> found = new LinkedHashSet<>();
      addSourcesTo(found);
      List<DataFrame> leaves = List.copyOf(found);
      Query.Kept kept =
          space.keep(
              leaves.stream().map(leaf -> requireNonNull(leaf.source)).toList(),
              leaves.stream().mapToLong(leaf -> leaf.bytes).sum(),
              (pipeline, reads) -> expand(pipeline, leaf -> reads.get(leaves.indexOf(leaf))));
      List<Rejects> rejects = new ArrayList<>(List.of(kept::forEachReject));
      leaves.forEach(
          leaf -> rejects.add(leaf.checked == null ? visitor -> {} : leaf.checked.rejects));
      enter(
          kept.rows(),
          new Checked(kept.count(), visitor -> rejects.forEach(each -> each.forEach(visitor))));
    }
    return requireNonNull(checked);
  }

  private void enter(RowSource rows, Checked outcome) {
    source = rows;
    bytes = outcome.count * schema.getFieldCount() * Long.BYTES;
    checked = outcome;
  }

  private void addSourcesTo(Set<DataFrame> found) {
    if (source != null) {
      found.add(this);
    } else {
      parents.forEach(parent -> parent.addSourcesTo(found));
    }
  }

  private PCollection<Row> expand(Pipeline pipeline, Function<DataFrame, PCollection<Row>> reads) {
    return source != null ? reads.apply(this) : derive(pipeline, reads);
  }

  private PCollection<Row> derive(Pipeline pipeline, Function<DataFrame, PCollection<Row>> reads) {
    return requireNonNull(logic)
        .expand(pipeline, parents.stream().map(parent -> parent.expand(pipeline, reads)).toList());
  }
}
