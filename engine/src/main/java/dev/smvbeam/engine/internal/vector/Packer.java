package dev.smvbeam.engine.internal.vector;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.schema.internal.Decimals;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Type;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * Values as compact bytes, for keys, states and digests; {@link Unpacker} reads them. Equal values
 * give equal bytes. Digests of stored results depend on this layout.
 */
public final class Packer {
  /** What {@code writeLong(1)} writes. */
  private static final int PRESENT = 2;

  private byte[] bytes = new byte[64];
  private int size;

  public byte[] bytes() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public void writeLong(long value) {
    reserve(10);
    long rest = (value << 1) ^ (value >> 63);
    if (rest >>> 56 == 0) {
      // Seven bits to a byte with no loop, whose length the data would decide.
      int length = (70 - Long.numberOfLeadingZeros(rest | 1)) / 7;
      long spread = (rest & 0x0FFFFFFFL) | ((rest & 0x00FFFFFFF0000000L) << 4);
      spread = (spread & 0x00003FFF00003FFFL) | ((spread & 0x0FFFC0000FFFC000L) << 2);
      spread = (spread & 0x007F007F007F007FL) | ((spread & 0x3F803F803F803F80L) << 1);
      Bytes.putWord(bytes, size, spread | (0x0080808080808080L >>> (64 - 8 * length)));
      size += length;
      return;
    }
    while ((rest & ~0x7FL) != 0) {
      bytes[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[size++] = (byte) rest;
  }

  private static long whole(Object value) {
    return value instanceof Long whole
        ? whole
        : value instanceof Integer whole ? whole : ((Number) value).longValue();
  }

  public void writeDouble(double value) {
    writeLong(Long.reverseBytes(Double.doubleToLongBits(value)));
  }

  public void writeBytes(byte[] value) {
    writeBytes(value, 0, value.length);
  }

  public void writeBytes(byte[] value, int from, int to) {
    writeLong(to - from);
    reserve(to - from);
    Bytes.copy(value, from, bytes, size, to - from);
    size += to - from;
  }

  /** One byte as it is, which {@link Unpacker} cannot read. */
  public void writeByte(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  public void writeDecimal(BigDecimal value) {
    if (value.precision() > 18) {
      writeLong(value.scale());
      writeBytes(value.unscaledValue().toByteArray());
    } else {
      writeDecimal(value.scaleByPowerOfTen(value.scale()).longValue(), value.scale());
    }
  }

  /** The bytes of a BigInteger, without making one. */
  private void writeDecimal(long unscaled, int scale) {
    writeLong(scale);
    int length = (Long.SIZE - Long.numberOfLeadingZeros(unscaled ^ (unscaled >> 63))) / 8 + 1;
    writeLong(length);
    reserve(Long.BYTES);
    Bytes.putWord(bytes, size, Long.reverseBytes(unscaled << (64 - 8 * length)));
    size += length;
  }

  /** The same bytes as for the value's object, without making one. */
  public void write(Vector vector, int row) {
    if (vector.isNull(row) || vector instanceof ObjectVector) {
      write(vector.type, vector.get(row));
      return;
    }
    writeByte(PRESENT);
    if (vector instanceof BytesVector texts) {
      writeBytes(texts.data, texts.starts[row], texts.ends[row]);
    } else if (vector instanceof DoubleVector doubles) {
      writeDouble(doubles.values[row]);
    } else {
      long value = ((LongVector) vector).values[row];
      switch (vector.type.kind()) {
        case DECIMAL -> writeDecimal(value, vector.type.scale());
        case TIMESTAMP -> {
          writeLong(Math.floorDiv(value, LongVector.MICROS_PER_SECOND));
          writeLong(Math.floorMod(value, LongVector.MICROS_PER_SECOND) * 1000);
        }
        default -> writeLong(value);
      }
    }
  }

  public void writeRow(List<Field> fields, Object[] row) {
    for (int i = 0; i < row.length; i++) {
      write(fields.get(i).type(), row[i]);
    }
  }

  /** As {@link #write(Vector, int)}, but 0.0 and -0.0 are one key. */
  public void writeKey(Vector vector, int row) {
    if (vector instanceof DoubleVector doubles && !vector.isNull(row)) {
      writeLong(1);
      writeDouble(doubles.values[row] + 0.0);
    } else {
      write(vector, row);
    }
  }

  public void write(Type type, @Nullable Object value) {
    writeLong(value == null ? 0 : 1);
    if (value == null) {
      return;
    }
    switch (type.kind()) {
      case BYTE, SHORT, INTEGER, LONG -> writeLong(whole(value));
      case FLOAT, DOUBLE -> writeDouble(((Number) value).doubleValue());
      case DECIMAL -> writeDecimal(Decimals.fit((BigDecimal) value, type));
      case STRING -> writeBytes(((String) value).getBytes(UTF_8));
      case BOOLEAN -> writeLong((Boolean) value ? 1 : 0);
      case DATE -> writeLong(((LocalDate) value).toEpochDay());
      case TIMESTAMP -> {
        writeLong(((LocalDateTime) value).toEpochSecond(ZoneOffset.UTC));
        writeLong(((LocalDateTime) value).getNano());
      }
      case BINARY -> writeBytes((byte[]) value);
      case ARRAY -> {
        for (Object item : (Iterable<?>) value) {
          writeLong(1);
          write(type.child(0), item);
        }
        writeLong(0);
      }
      case MAP -> writeMap(type, (Map<?, ?>) value);
      case STRUCT -> writeRow(type.children(), Rows.values((Row) value));
      case OPAQUE -> writeBytes(SerializableUtils.serializeToByteArray((Serializable) value));
    }
  }

  private void writeMap(Type type, Map<?, ?> map) {
    List<byte[]> entries = new ArrayList<>();
    map.forEach(
        (key, value) -> {
          Packer entry = new Packer();
          entry.write(type.child(0), key);
          entry.write(type.child(1), value);
          entries.add(entry.toArray());
        });
    entries.sort(Arrays::compare);
    writeLong(entries.size());
    entries.forEach(this::writeBytes);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
