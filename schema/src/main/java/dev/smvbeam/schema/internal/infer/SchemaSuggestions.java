package dev.smvbeam.schema.internal.infer;

import dev.smvbeam.schema.internal.Amount;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.schema.internal.codec.BadCell;
import dev.smvbeam.schema.internal.codec.CellCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the schema line that would make a column's rejected cells readable. */
public final class SchemaSuggestions {
  /** A cause with its remedy. Columns with the same cause share a {@code topic}. */
  public record Remedy(String topic, String text) {}

  private static final List<String> SPREADSHEET_ERRORS =
      List.of("#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!");

  private final Field field;
  private final Map<String, String> attributes;
  private final List<String> cells;

  private SchemaSuggestions(Field field, Map<String, String> attributes, List<String> cells) {
    this.field = field;
    this.attributes = attributes;
    this.cells = cells;
  }

  /** Null unless one cause explains at least half of the {@code badCells}. */
  public static @Nullable Remedy find(
      Field field, Map<String, String> attributes, List<String> badCells) {
    return new SchemaSuggestions(field, attributes, badCells).find();
  }

  private @Nullable Remedy find() {
    for (String marker :
        Stream.concat(Spellings.NULLS.stream(), SPREADSHEET_ERRORS.stream()).toList()) {
      if (isMost(cells.stream().filter(cell -> cell.strip().equals(marker)).count())) {
        return new Remedy(
            "null " + marker,
            Messages.quote(marker)
                + " seems to stand for a missing value. If so, add to the schema: @null = "
                + marker);
      }
    }
    if (field.type().isTemporal()) {
      return otherPattern();
    }
    Remedy marks = field.type().isNumeric() ? otherMarks() : null;
    Remedy other = marks == null && field.type().isNumeric() ? widerType() : marks;
    return other == null && field.type().isNumeric() && field.type().format().isEmpty()
        ? amounts()
        : other;
  }

  private @Nullable Remedy otherPattern() {
    List<Type> spellings = new ArrayList<>(Spellings.dates());
    spellings.addAll(Spellings.timestamps());
    List<Type> best = best(spellings, type -> fits(type, attributes));
    if (best.isEmpty()) {
      return null;
    }
    boolean ambiguous =
        best.size() > 1
            && !field.type().format().startsWith("MM")
            && best.get(0).format().startsWith("MM")
            && !best.get(0).format().startsWith("MMM");
    String first = lineFor(best.get(0));
    String remedy =
        ambiguous
            ? "The values do not show whether the month or the day comes first. Write in the schema either \""
                + first
                + "\" or \""
                + lineFor(
                    best.stream()
                        .filter(type -> type.format().startsWith("dd"))
                        .findFirst()
                        .orElse(best.get(1)))
                + "\""
            : "Write in the schema: " + first;
    return new Remedy(
        "column " + field.name(),
        "The dates in "
            + Messages.printable(field.name())
            + " are spelled otherwise than the schema says. "
            + remedy);
  }

  private String lineFor(Type spelling) {
    boolean keepsKind =
        field.type().kind() == Type.Kind.TIMESTAMP && spelling.kind() == Type.Kind.DATE;
    String pattern = spelling.format().isEmpty() ? Type.DEFAULT_DATE_PATTERN : spelling.format();
    return field.withType(keepsKind ? Type.TIMESTAMP.withFormat(pattern) : spelling).toLine();
  }

  private @Nullable Remedy otherMarks() {
    List<Spellings.Marks> best =
        best(Spellings.MARKS, marks -> fits(field.type(), marks.attributes()));
    if (best.isEmpty()) {
      return null;
    }
    Spellings.Marks first = best.get(0);
    if (first.equals(Spellings.Marks.PLAIN)) {
      return new Remedy(
          "marks",
          "The rejected numbers have a decimal point and no grouping. If all have, remove @decimal-mark and @grouping-mark from the schema.");
    }
    String lines = first.lines();
    if (first.grouping().equals(",") && best.contains(new Spellings.Marks(",", ""))) {
      return new Remedy(
          "marks",
          "The comma in numbers may group thousands or be a decimal comma. Add to the schema either "
              + lines
              + " or \"@decimal-mark = ,\"");
    }
    String cause = first.decimal().equals(",") ? "a decimal comma" : "grouped digits";
    return new Remedy(
        "marks " + first.decimal() + first.grouping(),
        "The numbers seem to have " + cause + ". Add to the schema: " + lines);
  }

  private @Nullable Remedy amounts() {
    for (Spellings.Marks marks : Spellings.MARKS) {
      Reading reading = new AmountReading(marks);
      long fitting = cells.stream().filter(cell -> reading.take(cell.strip())).count();
      Type found = reading.type();
      if (found != null
          && fitting == cells.stream().filter(cell -> Amount.parse(cell.strip()) != null).count()
          && isMost(fitting)) {
        Type type =
            field.type().kind() == Type.Kind.DECIMAL && !found.format().equals(Amount.PERCENT)
                ? field.type().withFormat(found.format())
                : found;
        return new Remedy(
            "column " + field.name(),
            "The numbers in "
                + Messages.printable(field.name())
                + " are written as amounts. Write in the schema: \""
                + field.withType(type).toLine()
                + "\""
                + (attributes.entrySet().containsAll(marks.attributes().entrySet())
                    ? ""
                    : " and " + marks.lines()));
      }
    }
    return null;
  }

  private @Nullable Remedy widerType() {
    List<Type> best = best(List.of(Type.LONG, Type.DOUBLE), type -> fits(type, attributes));
    if (best.isEmpty()) {
      return null;
    }
    Type wider = best.get(0);
    if (field.type().kind() == Type.Kind.DECIMAL
        || (wider.equals(Type.DOUBLE)
            && cells.stream().allMatch(cell -> cell.matches("\\s*[-+]?\\d+\\s*")))) {
      wider = Type.decimal(Type.MAX_PRECISION, field.type().scale());
    }
    return fits(wider, attributes) == 0
        ? null
        : new Remedy(
            "column " + field.name(),
            "The numbers in "
                + Messages.printable(field.name())
                + " do not fit "
                + field.type()
                + ". If they are right, write in the schema: "
                + field.withType(wider).toLine());
  }

  private <T> List<T> best(List<T> options, ToLongFunction<T> score) {
    long[] scores = options.stream().mapToLong(score).toArray();
    long highest = LongStream.of(scores).max().orElse(0);
    return IntStream.range(0, scores.length)
        .filter(i -> scores[i] == highest && isMost(highest))
        .mapToObj(options::get)
        .toList();
  }

  private long fits(Type type, Map<String, String> withAttributes) {
    CellCodec codec = CellCodec.of(type, FileAttributes.of(withAttributes));
    return cells.stream().filter(cell -> !(codec.read(cell) instanceof BadCell)).count();
  }

  private boolean isMost(long count) {
    return count > 0 && 2 * count >= cells.size();
  }
}
