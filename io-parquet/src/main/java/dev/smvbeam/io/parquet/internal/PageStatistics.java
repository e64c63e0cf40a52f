package dev.smvbeam.io.parquet.internal;

import dev.smvbeam.engine.internal.vector.Bytes;
import dev.smvbeam.engine.internal.vector.BytesVector;
import dev.smvbeam.engine.internal.vector.LongVector;
import dev.smvbeam.engine.internal.vector.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;

/** The least and the greatest of a page's values. */
final class PageStatistics {
  private PageStatistics() {}

  /** The vector is of {@link PlainEncoder#vectorType}, and has no nulls. */
  static Statistics<?> of(PrimitiveType column, Vector values, int count) {
    Statistics<?> statistics = Statistics.createStats(column);
    if (count == 0) {
      return statistics;
    }
    switch (column.getPrimitiveTypeName()) {
      case INT32, INT64, BOOLEAN -> {
        long[] longs = ((LongVector) values).values;
        long least = longs[0];
        long greatest = longs[0];
        for (int row = 1; row < count; row++) {
          least = Math.min(least, longs[row]);
          greatest = Math.max(greatest, longs[row]);
        }
        add(column, least, statistics);
        add(column, greatest, statistics);
      }
      case FLOAT, DOUBLE ->
          Arrays.stream(((LongVector) values).values, 0, count)
              .forEach(bits -> add(column, bits, statistics));
      case BINARY -> addExtremes((BytesVector) values, count, statistics);
      case FIXED_LEN_BYTE_ARRAY ->
          IntStream.range(0, count)
              .forEach(row -> statistics.updateStats(binary((BytesVector) values, row)));
      case INT96 -> {
        // Parquet gives these no order.
      }
    }
    return statistics;
  }

  private static void add(PrimitiveType column, long bits, Statistics<?> statistics) {
    switch (column.getPrimitiveTypeName()) {
      case INT32 -> statistics.updateStats((int) bits);
      case BOOLEAN -> statistics.updateStats(bits != 0);
      case FLOAT -> statistics.updateStats(Float.intBitsToFloat((int) bits));
      case DOUBLE -> statistics.updateStats(Double.longBitsToDouble(bits));
      default -> statistics.updateStats(bits);
    }
  }

  private static Binary binary(BytesVector values, int row) {
    return Binary.fromReusedByteArray(
        values.data, values.starts[row], values.ends[row] - values.starts[row]);
  }

  private static void addExtremes(BytesVector values, int count, Statistics<?> statistics) {
    int least = 0;
    int greatest = 0;
    long leastStart = startOf(values, 0);
    long greatestStart = leastStart;
    for (int row = 1; row < count; row++) {
      long start = startOf(values, row);
      if (start < leastStart || (start == leastStart && compare(values, row, least) < 0)) {
        least = row;
        leastStart = start;
      } else if (start > greatestStart
          || (start == greatestStart && compare(values, row, greatest) > 0)) {
        greatest = row;
        greatestStart = start;
      }
    }
    statistics.updateStats(binary(values, least));
    statistics.updateStats(binary(values, greatest));
  }

  private static int compare(BytesVector values, int one, int other) {
    return Arrays.compareUnsigned(
        values.data,
        values.starts[one],
        values.ends[one],
        values.data,
        values.starts[other],
        values.ends[other]);
  }

  /** The first seven bytes, as a number in their order. */
  private static long startOf(BytesVector values, int row) {
    return Long.reverseBytes(
            Bytes.partialWord(
                values.data,
                values.starts[row],
                Math.min(7, values.ends[row] - values.starts[row])))
        >>> 8;
  }
}
