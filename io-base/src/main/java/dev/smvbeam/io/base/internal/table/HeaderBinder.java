package dev.smvbeam.io.base.internal.table;

import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.DataFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out a file's {@link Layout} from its first records. A cell whose heading names a column
 * never feeds another.
 */
public final class HeaderBinder {
  private final HeaderSearch search;
  private final FileAttributes attributes;
  private final List<String> names;
  private final DataFile file;
  private final Consumer<String> notices;

  /** A layout, and how many of the first records are titles and header. */
  public record Binding(Layout layout, int topRecords) {}

  public HeaderBinder(SmvSchema schema, DataFile file, Consumer<String> notices) {
    this.search = new HeaderSearch(schema);
    this.attributes = FileAttributes.of(schema.attributes());
    this.names = Field.names(schema.fields());
    this.file = file;
    this.notices = notices;
  }

  /** With an {@code inherited} layout, that of a directory's first file, a header is optional. */
  public Binding bind(List<TextRecord> head, @Nullable Layout inherited) {
    Layout layout = inherited != null ? inherited : Layout.byPosition(names.size());
    if (head.isEmpty()) {
      if (attributes.hasHeader && inherited == null) {
        notices.accept(
            file.name()
                + (attributes.skipLines > 0
                    ? " has nothing below the "
                        + Messages.count(attributes.skipLines, "line")
                        + " that its schema skips. Check that the schema is for this table."
                    : " is empty: it has not even a header."));
      }
      return new Binding(layout, 0);
    }
    HeaderSearch.Match match = attributes.hasHeader ? search.find(head, inherited != null) : null;
    if (match == null
        || (inherited != null && !isHeader(match, head.get(match.start()), inherited))) {
      if (HeaderNames.holdsAll(names, head.get(0).cells())) {
        notices.accept(
            file.name()
                + ": line "
                + head.get(0).line()
                + " looks like a header, but is read as data. If it is one, put in the schema: @has-header = true");
      } else if (match != null
          && head.get(0).looksLikeHeadings()
          && !search.looksLikeData(head.get(0))) {
        notices.accept(
            file.name()
                + ": line "
                + head.get(0).line()
                + " ("
                + Messages.quote(head.get(0).raw())
                + ") has none of the schema's names, so it is read as data. If it is a header, correct its names.");
      }
      return new Binding(withTrailingDelimiter(layout, head), 0);
    }
    int top = Math.min(head.size(), match.start() + attributes.headerLines);
    for (TextRecord further : head.subList(match.start() + 1, top)) {
      if (search.looksLikeData(further)
          && match.headings().equals(head.get(match.start()).cells())) {
        throw further.refusal(
            file,
            "The schema expects a header of "
                + attributes.headerLines
                + " lines, but this one seems to be data. Correct @header-lines, or the file.");
      }
    }
    List<TextRecord> rows = head.subList(top, head.size());
    TextRecord header = head.get(match.start());
    boolean isAsFirst =
        inherited != null && match.namesFound() == 0 && inherited.top().contains(header.cells());
    Layout own =
        isAsFirst
            ? layout
            : goesByPosition(match, rows) ? byPosition(match, header) : byName(match, header);
    return new Binding(withTrailingDelimiter(own.below(head.subList(0, top)), rows), top);
  }

  /** For a later file of a directory, which may start with data. */
  private boolean isHeader(HeaderSearch.Match match, TextRecord record, Layout first) {
    int found = match.namesFound();
    if (found == names.size() || first.top().contains(record.cells())) {
      return true;
    }
    boolean hasNames =
        found > 0
            && (2 * found >= names.size()
                || found == match.width()
                || attributes.allowsMissingColumns
                || record.width() != first.width()
                || record.looksLikeHeadings());
    return !search.looksLikeData(record)
        && (hasNames
            || first.top().stream()
                .anyMatch(
                    known ->
                        known.size() > 1
                            && 2
                                    * HeaderNames.locate(known, record.cells()).stream()
                                        .filter(place -> place >= 0)
                                        .count()
                                >= known.size()));
  }

  private boolean goesByPosition(HeaderSearch.Match match, List<TextRecord> rows) {
    if (match.namesFound() == 0) {
      return true;
    } else if (match.namesFound() == names.size() || attributes.allowsMissingColumns) {
      return false;
    }
    List<String> unbound =
        IntStream.range(0, Math.min(names.size(), match.headings().size()))
            .filter(i -> match.places().get(i) < 0)
            .mapToObj(match.headings()::get)
            .toList();
    boolean isContradicted =
        IntStream.range(0, names.size())
                .anyMatch(i -> match.places().get(i) >= 0 && match.places().get(i) != i)
            || Collections.max(HeaderNames.locate(names, unbound)) >= 0;
    boolean rowsFit =
        2
                * rows.stream()
                    .filter(
                        row -> row.cells().size() == names.size() && row.width() > match.width())
                    .count()
            > rows.size();
    return !isContradicted
        && (match.width() == names.size()
            || rowsFit
            || (attributes.padShortLines && match.width() < names.size()));
  }

  private Layout byName(HeaderSearch.Match match, TextRecord header) {
    Set<Integer> bound = new HashSet<>(match.places());
    List<String> leftOut =
        IntStream.range(0, match.width())
            .filter(cell -> !bound.contains(cell) && !match.headings().get(cell).isBlank())
            .mapToObj(cell -> Messages.quote(match.headings().get(cell)))
            .toList();
    List<String> lacking =
        IntStream.range(0, names.size())
            .filter(i -> match.places().get(i) < 0)
            .mapToObj(names::get)
            .toList();
    if (!lacking.isEmpty() && !attributes.allowsMissingColumns && !attributes.padShortLines) {
      throw header.refusal(
          file,
          "The header lacks "
              + (lacking.size() == 1 ? "the column " : "the columns ")
              + Messages.list(lacking)
              + (leftOut.isEmpty()
                  ? "."
                  : ", and has "
                      + Messages.list(leftOut)
                      + ", which the schema lacks. If a column was renamed, give it one name in both.")
              + " To read a column that a file lacks as null, add to the schema: @missing-columns = null");
    }
    List<String> remarks = new ArrayList<>();
    if (match.start() > 0) {
      remarks.add(
          "the header is on line " + header.line() + ", and the lines above it are skipped");
    }
    if (!lacking.isEmpty()) {
      remarks.add("columns that it lacks are null (" + Messages.list(lacking) + ")");
    }
    if (!leftOut.isEmpty()) {
      remarks.add("columns that the schema lacks are left out (" + Messages.list(leftOut) + ")");
    } else if (bound.size() < match.width() + (lacking.isEmpty() ? 0 : 1)) {
      remarks.add("columns with no heading are left out");
    } else if (lacking.isEmpty()
        && !attributes.exact
        && !match.headings().subList(0, match.width()).equals(names)
        && !ColumnNames.of(match.headings().subList(0, match.width())).equals(names)) {
      remarks.add(
          "the header differs from the schema in order or spelling, so columns are matched by name");
    }
    if (!attributes.trim && header.isSpaced()) {
      remarks.add(
          "spaces surround its cells, and stay in text unless the schema has: @trim = true");
    }
    if (!remarks.isEmpty()) {
      notices.accept(file.name() + ": " + String.join("; ", remarks) + ".");
    }
    return new Layout(
        match.places(),
        Math.max(match.width(), Collections.max(match.places()) + 1),
        match.headings().size(),
        false,
        List.of());
  }

  private Layout byPosition(HeaderSearch.Match match, TextRecord header) {
    if (match.namesFound() == 0 && search.looksLikeData(header)) {
      throw header.refusal(
          file,
          "The schema expects a header, but this line seems to be data. If it is, put in the schema: @has-header = false\n"
              + "If it is a header, add as well: @skip-lines = "
              + header.lastLine());
    }
    List<String> pairs =
        IntStream.range(0, names.size())
            .filter(i -> match.places().get(i) != i)
            .mapToObj(
                i ->
                    (i < match.headings().size()
                            ? Messages.quote(match.headings().get(i))
                            : attributes.padShortLines
                                ? "null, or a cell with no heading,"
                                : "a cell with no heading")
                        + " as "
                        + names.get(i))
            .toList();
    notices.accept(
        file.name()
            + ": the header lacks some of the schema's names, so columns are taken by position, reading "
            + Messages.list(pairs)
            + "."
            + (match.start() > 0
                ? " The lines above line " + header.line() + " are skipped."
                : ""));
    Layout layout = Layout.byPosition(names.size());
    return match.width() <= names.size()
        ? layout.withPadding(match.headings().size(), false)
        : layout;
  }

  private static Layout withTrailingDelimiter(Layout layout, List<TextRecord> rows) {
    long filled = rows.stream().filter(row -> row.width() > 0).count();
    long padded =
        rows.stream()
            .filter(
                row ->
                    row.width() > 0
                        && row.cells().size() == layout.width() + 1
                        && row.width() <= layout.width())
            .count();
    boolean hasPlainLine =
        rows.stream()
            .anyMatch(row -> row.cells().size() == layout.width() && row.width() == layout.width());
    boolean headerHasOne = layout.paddedWidth() == layout.width() + 1;
    return 2 * padded > filled && (headerHasOne || !hasPlainLine)
        ? layout.withPadding(Math.max(layout.paddedWidth(), layout.width() + 1), true)
        : layout;
  }
}
