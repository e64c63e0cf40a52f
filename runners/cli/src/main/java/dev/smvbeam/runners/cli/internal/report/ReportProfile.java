package dev.smvbeam.runners.cli.internal.report;

import dev.smvbeam.engine.internal.audit.NoRejects;
import dev.smvbeam.engine.internal.audit.ReadAudit;
import dev.smvbeam.io.base.internal.RowFiles;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.internal.BeamTypes;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.sdk.internal.edd.EddTask;
import dev.smvbeam.sdk.internal.edd.Figure;
import dev.smvbeam.sdk.internal.edd.Profile;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.spi.ReadListener;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A dataset's profile for the report: the stored one, or one of its first rows that is made now.
 */
final class ReportProfile {
  private static final int MOST_ROWS = 20_000;
  private static final int MOST_COLUMNS = 100;
  private static final int MOST_BARS = 31;
  private static final int MOST_TEXT_BARS = 12;
  private static final int BINS = 16;
  private static final Set<String> FREE_OF_VALUES = Set.of("cnt", "nct", "dct", "mil", "mal");

  private ReportProfile() {}

  static Map<String, Object> of(Store store, Metadata result, boolean showsValues) {
    if (result.rows() > MOST_ROWS && result.json().has("_edd")) {
      return toJson(
          result.rows(),
          result.json().object("_edd").objects("figures").stream().map(Figure::fromJson).toList(),
          showsValues);
    }
    return ofHead(store.rows(result), new NoRejects(), showsValues);
  }

  /** Of an input's records as they are read, before its rules. */
  static Map<String, Object> ofRecords(RowSource records, boolean showsValues) {
    return ofHead(records, new ReadAudit("", reject -> {}), showsValues);
  }

  private static Map<String, Object> toJson(long rows, List<Figure> figures, boolean showsValues) {
    return Json.ordered(
        "rows",
        rows,
        "isCut",
        rows == MOST_ROWS,
        "figures",
        figures.stream()
            .filter(figure -> showsValues || FREE_OF_VALUES.contains(figure.taskName()))
            .map(ReportProfile::toJson)
            .toList());
  }

  private static Map<String, Object> ofHead(
      RowSource source, ReadListener listener, boolean showsValues) {
    List<Field> fields = BeamTypes.toFields(source.schema()).stream().limit(MOST_COLUMNS).toList();
    List<Object[]> rows = new ArrayList<>();
    try {
      RowFiles.forEach(
          source,
          listener,
          row -> rows.add(Arrays.copyOf(row, fields.size())) && rows.size() < MOST_ROWS);
    } catch (IOException e) {
      throw Storage.failure("read", "the rows to profile", e);
    }
    List<EddTask> tasks = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      tasks.add(EddTask.base(field.name(), field.type()));
      if (field.type().isNumeric()) {
        tasks.add(EddTask.binned(field.name(), binWidth(rows, i, field.type())));
      } else if (field.type().kind() == Type.Kind.STRING) {
        tasks.add(EddTask.values(field.name(), field.type(), true));
      }
    }
    return toJson(
        rows.size(),
        new Profile(List.of(), tasks).figuresOf(BeamTypes.toSchema(fields), rows),
        showsValues);
  }

  /** 1, 2 or 5 times a power of ten. */
  private static double binWidth(List<Object[]> rows, int column, Type type) {
    DoubleSummaryStatistics range =
        rows.stream()
            .filter(row -> row[column] != null)
            .mapToDouble(row -> ((Number) row[column]).doubleValue())
            .filter(Double::isFinite)
            .summaryStatistics();
    double least = range.getMax() / BINS - range.getMin() / BINS;
    if (!(least > (type.isIntegral() ? 1 : 1e-300))) {
      return 1;
    }
    int exponent = (int) Math.floor(Math.log10(least));
    return IntStream.of(1, 2, 5, 10)
        .mapToDouble(step -> BigDecimal.valueOf(step, -exponent).doubleValue())
        .filter(width -> width >= least)
        .findFirst()
        .orElse(least);
  }

  /** A statistic stays text, since a browser would round a long number. */
  private static Map<String, Object> toJson(Figure figure) {
    Map<String, Object> json =
        Json.ordered(
            "column", figure.colName(), "task", figure.taskName(), "label", figure.taskDesc());
    if (figure.taskType().equals("hist")) {
      Json histogram = Json.parse(figure.valueJson());
      List<Json> bars = histogram.objects("bars");
      int shown =
          Math.min(bars.size(), figure.taskName().equals("frq") ? MOST_TEXT_BARS : MOST_BARS);
      json.put(
          "bars",
          bars.stream()
              .limit(shown)
              .map(
                  bar ->
                      Arrays.asList(
                          bar.has("key") ? Messages.shorten(bar.text("key"), 80) : null,
                          bar.number("count")))
              .toList());
      json.put(
          "others",
          histogram.number("uncounted")
              + bars.stream().skip(shown).mapToLong(bar -> bar.number("count")).sum());
    } else {
      json.put("value", figure.valueJson());
    }
    return json;
  }
}
