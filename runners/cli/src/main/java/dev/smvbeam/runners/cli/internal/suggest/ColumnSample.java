package dev.smvbeam.runners.cli.internal.suggest;

import dev.smvbeam.schema.internal.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One column of the rows to learn from, in the order of the data. */
record ColumnSample(String name, Type type, List<@Nullable Object> cells) {

  /** The cells that are not null. */
  List<Object> values() {
    return cells.stream().filter(Objects::nonNull).toList();
  }

  boolean isComplete() {
    return cells.stream().allMatch(Objects::nonNull);
  }

  boolean isDistinct() {
    List<Object> values = values();
    return new HashSet<>(values).size() == values.size();
  }

  boolean isText() {
    return type.kind() == Type.Kind.STRING;
  }

  boolean isNamedAsId() {
    return isNamed("id|key|pk|no|nr|num|number|seq|sequence|serial|index|uuid|guid|code|ref");
  }

  boolean isNamedAsTime() {
    return isNamed("year|yr|date|time|timestamp|ts|epoch|period|version");
  }

  /** Whether a word of its name is one of these, which stand between bars. */
  boolean isNamed(String words) {
    return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+", " ")
        .toLowerCase(Locale.ROOT)
        .matches("(.* )?(" + words + ")\\d*( .*)?");
  }
}
