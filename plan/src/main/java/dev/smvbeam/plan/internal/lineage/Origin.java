package dev.smvbeam.plan.internal.lineage;

/** A column of a table or a dataset. */
public record Origin(String table, String column) implements Comparable<Origin> {
  @Override
  public int compareTo(Origin other) {
    return table.equals(other.table)
        ? column.compareTo(other.column)
        : table.compareTo(other.table);
  }

  @Override
  public String toString() {
    return table + "." + column;
  }
}
