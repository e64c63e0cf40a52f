package dev.smvbeam.io.excel.internal;

import dev.smvbeam.io.base.internal.BadCells;
import dev.smvbeam.io.base.internal.table.HeaderBinder;
import dev.smvbeam.io.base.internal.table.Layout;
import dev.smvbeam.io.base.internal.table.StrayHeaders;
import dev.smvbeam.io.base.internal.table.TextRecord;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.codec.BadCell;
import dev.smvbeam.schema.internal.codec.CellCodec;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.spi.ReadListener;
import dev.smvbeam.sdk.spi.RowReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.reader.CellAddress;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a sheet into rows and rejects. A reject's line is its row's number. */
final class SheetReader implements RowReader {
  private static final FileAttributes PLAIN = FileAttributes.of(Map.of());

  private final SheetRows rows;
  private final DataFile file;
  private final List<Field> fields;
  private final List<String> nullTexts;
  private final ReadListener listener;
  private final Layout layout;
  private final StrayHeaders headers;
  private final BadCells badCells;
  private final List<CellCodec> ofText;

  /**
   * For a cell that is a number or a date itself. A schema's marks and patterns are those of text.
   */
  private final List<CellCodec> ofValues;

  private long previousLine;

  SheetReader(SheetRows rows, SmvSchema schema, ReadListener listener) {
    this.rows = rows;
    this.file = rows.workbook.file;
    this.fields = schema.fields();
    this.listener = listener;
    FileAttributes attributes = FileAttributes.of(schema.attributes());
    nullTexts = attributes.nullTexts;
    ofText = fields.stream().map(field -> CellCodec.of(field.type(), attributes)).toList();
    ofValues =
        fields.stream()
            .map(Field::type)
            .map(
                type ->
                    CellCodec.of(
                        type.isTemporal() ? type.withoutPattern() : type.withoutFormats(), PLAIN))
            .toList();
    HeaderBinder.Binding binding =
        new HeaderBinder(schema, file, notice -> listener.notice(notice, 0))
            .bind(rows.head(), null);
    for (int i = 0; i < binding.topRecords(); i++) {
      previousLine = rows.next().line();
    }
    layout = binding.layout();
    headers = new StrayHeaders(schema, layout, file);
    badCells = new BadCells(schema);
  }

  @Override
  public Object @Nullable [] next() {
    while (rows.hasNext()) {
      TextRecord record = rows.next();
      boolean followsGap = record.line() > previousLine + 1;
      previousLine = record.line();
      if (layout.width() > 1 && headers.isRepeat(record, true)) {
        continue;
      }
      Object[] row = convert(record);
      if (row != null) {
        return row;
      }
      headers.diagnose(record, true, followsGap, listener);
    }
    report();
    return null;
  }

  private Object @Nullable [] convert(TextRecord record) {
    if (record.width() > layout.width()) {
      return reject(
          record,
          null,
          record.width() - 1,
          "lies beyond the table's " + Messages.count(layout.width(), "column"));
    }
    Object[] row = new Object[fields.size()];
    for (int column = 0; column < row.length; column++) {
      int place = layout.cellOf().get(column);
      SheetCell cell =
          place >= 0 && place < rows.cells.size() ? rows.cells.get(place) : SheetCell.EMPTY;
      Field field = fields.get(column);
      if (nullTexts.contains(cell.shown())) {
        continue;
      } else if (cell.kind() == SheetCell.Kind.FAULT) {
        badCells.add(column, cell.shown());
        return reject(record, field.name(), place, cell.text());
      }
      boolean isValue =
          (cell.kind() == SheetCell.Kind.NUMBER && field.type().isNumeric())
              || (cell.kind() == SheetCell.Kind.DATE && field.type().isTemporal());
      Object value = (isValue ? ofValues : ofText).get(column).read(cell.text());
      if (value instanceof BadCell bad) {
        badCells.add(column, cell.text());
        return reject(
            record,
            field.name(),
            place,
            "has " + Messages.quote(cell.text()) + ", which " + bad.problem());
      } else if (value != null) {
        row[column] = value;
      }
    }
    return row;
  }

  private Object @Nullable [] reject(
      TextRecord record, @Nullable String column, int place, String problem) {
    listener.reject(
        file.path(),
        record.line(),
        column,
        record.raw(),
        "the cell "
            + new CellAddress((int) record.line() - 1, place)
            + " of the sheet "
            + Messages.quote(rows.sheet)
            + " "
            + problem);
    return null;
  }

  private void report() {
    badCells.diagnose(listener);
    headers.report(listener);
    if (rows.hasFormulas && rows.workbook.asksToRecalculate) {
      listener.notice(
          file.name()
              + ": the program that wrote it may not have computed its formulas. To be sure of their values, open it in Excel and save it.",
          0);
    }
    if (rows.comments > 0) {
      listener.notice(file.name() + ": comments are left out", rows.comments);
      rows.comments = 0;
    }
  }

  @Override
  public void close() throws IOException {
    try (rows) {
      report();
    }
  }
}
