package dev.smvbeam.runners.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.engine.internal.audit.ReadAudit;
import dev.smvbeam.io.base.internal.RowFiles;
import dev.smvbeam.io.csv.internal.CsvOutput;
import dev.smvbeam.io.csv.internal.CsvStoreFormat;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.PartWriter;
import dev.smvbeam.sdk.spi.RowSource;
import dev.smvbeam.sdk.spi.StoreFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The rules that are suggested for public files reject none of their rows, and most of the faults
 * that are planted in copies.
 */
class PlantedFaultsTest {
  private static final int FAULTS = 300;
  private static final String MARK = "planted_fault";

  @TempDir Path dir;

  private enum Fault {
    MISSING,
    MISTYPED,
    MISSCALED,
    NEGATED,
    PLACEHOLDER,
    REPEATED
  }

  private static List<Object[]> rowsOf(RowSource source) throws IOException {
    List<Object[]> rows = new ArrayList<>();
    RowFiles.forEach(source, new ReadAudit("", reject -> {}), rows::add);
    return rows;
  }

  private static RowSource open(Path file) {
    return new FileOptions()
        .open(
            file.toString(),
            null,
            Long.MAX_VALUE,
            new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false));
  }

  /**
   * The rows go through our own CSV, which reads back exactly, so that one application serves every
   * format.
   */
  private void addInput(
      TestApp app, String name, RowSource source, List<Object[]> rows, String method) {
    List<Field> fields = new ArrayList<>(SmvSchema.of(source.schema()).fields());
    fields.add(Field.of(MARK, Type.STRING));
    SmvSchema schema = SmvSchema.of(fields, Map.of());
    StoreFormat format = new CsvStoreFormat();
    String part = dir.resolve("parts/" + name).toString();
    try (PartWriter writer = format.writer(schema).open(Storage.create(part))) {
      for (Object[] row : rows) {
        writer.write(Arrays.copyOf(row, fields.size()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    new CsvOutput(schema)
        .save(
            format.read(schema, List.of(Storage.stat(part))),
            dir + "/data/input/" + name + ".csv",
            dir + "/data/input/" + name + ".schema");
    app.source(
        name,
        "public class "
            + name
            + " extends SmvCsvFile { public String path() { return \""
            + name
            + ".csv\"; }\n"
            + method
            + "}");
  }

  @Test
  void onEachPublicFile() throws IOException {
    TestApp app = TestApp.in(dir);
    Path data = Smv.publicData("data");
    List<DataFile> files =
        Storage.list(data.toString(), 9).stream()
            .filter(file -> file.name().matches("(?!openlineage/).*\\.(csv|tsv|txt|xml|json)"))
            .toList();
    Map<String, String> faulty = new LinkedHashMap<>();
    List<String> clean = new ArrayList<>();
    for (DataFile file : files) {
      String method = Smv.call("suggest", file.path()).succeeds().out();
      RowSource source = open(Path.of(file.path()));
      List<Object[]> rows = rowsOf(source);
      clean.add("Clean" + clean.size());
      addInput(app, clean.get(clean.size() - 1), source, rows, method);
      if (rows.size() >= FAULTS) {
        String name = "Faulty" + faulty.size();
        faulty.put(name, file.name());
        addInput(app, name, source, plant(rows, source.schema().getFieldNames()), method);
      }
    }
    Map<String, Json> outcomes =
        app.smv(
                Stream.of(List.of("run", "--json", "-m"), clean, faulty.keySet())
                    .flatMap(Collection::stream)
                    .toArray())
            .succeeds()
            .datasets();
    assertThat(clean)
        .hasSizeGreaterThan(60)
        .allSatisfy(
            name ->
                assertThat(outcomes.get(name).number("rejected"))
                    .as(files.get(clean.indexOf(name)).name())
                    .isZero());
    Map<String, Long> byFault = new TreeMap<>();
    assertThat(faulty)
        .hasSize(7)
        .allSatisfy(
            (name, file) -> {
              List<String> caught =
                  app.smv("rejects", name, "--json").succeeds().objects().stream()
                      .flatMap(
                          reject ->
                              Stream.ofNullable(Json.parse(reject.text("record")).textOrNull(MARK)))
                      .toList();
              caught.forEach(fault -> byFault.merge(fault, 1L, Long::sum));
              System.out.println(
                  file + ": " + caught.size() + " of " + FAULTS + " planted faults are caught");
              assertThat(caught.size()).as(file).isGreaterThan(FAULTS / 2);
            });
    System.out.println(
        "Of " + faulty.size() * FAULTS / Fault.values().length + " of each kind: " + byFault);
  }

  /** Each fault has a row of its own, and a random column among those that it can befall. */
  private static List<Object[]> plant(List<Object[]> rows, List<String> columns) {
    Random random = new Random(7);
    int width = columns.size();
    List<Object[]> copy =
        new ArrayList<>(rows.stream().map(row -> Arrays.copyOf(row, width + 1)).toList());
    Collections.shuffle(copy, random);
    for (int i = 0; i < FAULTS; i++) {
      Fault fault = Fault.values()[i % Fault.values().length];
      Object[] row = copy.get(i);
      if (fault == Fault.REPEATED) {
        row = row.clone();
        copy.add(row);
      } else {
        List<Integer> places = new ArrayList<>(IntStream.range(0, width).boxed().toList());
        Collections.shuffle(places, random);
        Object[] own = row;
        // Where no cell can have the fault, one goes missing instead.
        int place =
            places.stream().filter(column -> spoils(fault, own[column])).findFirst().orElse(-1);
        row[
                place >= 0
                    ? place
                    : places.stream()
                        .filter(column -> own[column] != null)
                        .findFirst()
                        .orElseThrow()] =
            place >= 0 ? spoiled(fault, row[place]) : null;
      }
      row[width] = fault.name();
    }
    return copy;
  }

  private static boolean spoils(Fault fault, Object value) {
    return value != null
        && !(value instanceof String text && text.isBlank())
        && !value.equals(spoiled(fault, value));
  }

  private static Object spoiled(Fault fault, Object value) {
    return switch (fault) {
      case MISSING, REPEATED -> null;
      case MISTYPED ->
          value instanceof String text
              ? text.charAt(0) + "q" + text.substring(1)
              : value instanceof LocalDate day ? day.minusYears(100) : value;
      case MISSCALED -> scaled(value, 1000, 0);
      case NEGATED -> scaled(value, -1, 0);
      case PLACEHOLDER ->
          value instanceof String
              ? "unknown"
              : value instanceof LocalDate ? LocalDate.of(1900, 1, 1) : scaled(value, 0, -9999);
    };
  }

  private static Object scaled(Object value, int factor, int offset) {
    if (value instanceof Long whole) {
      return whole * factor + offset;
    } else if (value instanceof Integer whole) {
      return whole * factor + offset;
    }
    return value instanceof Double number ? (Object) (number * factor + offset) : value;
  }
}
