package dev.smvbeam.schema.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Digits;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Converts the UTF-8 bytes of one cell to a value of one type. An instance serves one thread.
 *
 * <p>Results are a value, null, or a {@link BadCell}. {@link #scan} may also give one of three
 * marks, and leave the value in a field, which spares building an object.
 */
public abstract class CellCodec {
  /**
   * The value is {@link #whole}: a whole number, 0 or 1, a decimal without its point, or days or
   * microseconds since 1970.
   */
  public static final Object WHOLE = new Object();

  /** The value is {@link #fraction}. */
  public static final Object FRACTION = new Object();

  /** The value is the text from {@link #textStart} up to {@link #textEnd}. */
  public static final Object TEXT = new Object();

  public long whole;
  public double fraction;
  public int textStart;
  public int textEnd;

  private final byte[][] nullTexts;
  private final boolean trims;

  CellCodec(FileAttributes attributes, boolean trims) {
    nullTexts =
        attributes.nullTexts.stream().map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new);
    this.trims = trims;
  }

  public static CellCodec of(Type type, FileAttributes attributes) {
    return switch (type.kind()) {
      case STRING -> new StringCodec(type, attributes);
      case BYTE, SHORT, INTEGER, LONG ->
          LocalNumberCodec.wrap(new IntegerCodec(type, attributes), attributes);
      case FLOAT, DOUBLE -> LocalNumberCodec.wrap(new FloatingCodec(type, attributes), attributes);
      case DECIMAL ->
          type.format().isEmpty()
              ? LocalNumberCodec.wrap(new DecimalCodec(type, attributes), attributes)
              : new AmountCodec(type, attributes);
      case BOOLEAN -> new BooleanCodec(attributes);
      case DATE, TIMESTAMP -> new TimeCodec(type, attributes);
      case BINARY -> new BinaryCodec(attributes);
      case ARRAY, MAP, STRUCT -> new ItemsCodec(type, attributes);
      case OPAQUE -> throw new SetupException("Cannot read cells of the Beam type " + type + ".");
    };
  }

  /** Converts {@code text[from, to)} to an object. */
  public final @Nullable Object read(byte[] text, int from, int to) {
    return unmark(scan(text, from, to), text);
  }

  /** The object for what {@link #scan} has just given for this text. */
  public final @Nullable Object unmark(@Nullable Object scanned, byte[] text) {
    return isMark(scanned) ? box(text) : scanned;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isMark(@Nullable Object result) {
    return result == WHOLE || result == FRACTION || result == TEXT;
  }

  /** The object for the value that the latest mark stood for. */
  Object box(byte[] text) {
    return fraction;
  }

  /** Converts {@code text[from, to)}, to a mark where it can. */
  public final @Nullable Object scan(byte[] text, int from, int to) {
    if (from == to) {
      return empty();
    }
    int start = from;
    int end = to;
    if (trims) {
      while (start < end && Digits.isBlank(text[start])) {
        start++;
      }
      while (start < end && Digits.isBlank(text[end - 1])) {
        end--;
      }
      if (start == end) {
        return blank();
      }
    }
    if (isNullText(text, start, end)) {
      return null;
    }
    // Naming the common codecs turns a dispatch for each cell into direct calls.
    if (this instanceof StringCodec codec) {
      return codec.parse(text, start, end);
    } else if (this instanceof IntegerCodec codec) {
      return codec.parse(text, start, end);
    } else if (this instanceof TimeCodec codec) {
      return codec.parse(text, start, end);
    } else if (this instanceof DecimalCodec codec) {
      return codec.parse(text, start, end);
    } else if (this instanceof BooleanCodec codec) {
      return codec.parse(text, start, end);
    } else if (this instanceof FloatingCodec codec) {
      return codec.parse(text, start, end);
    }
    return parse(text, start, end);
  }

  /**
   * Converts cells from {@code first} on for as long as they give {@link #WHOLE}, or {@link
   * #FRACTION}, whose bits it then stores.
   *
   * @return the index of the first cell that is left to {@link #scan}, or {@code count}
   */
  @SuppressWarnings("ReferenceEquality")
  public final int scanPlain(
      byte[] text, int[] starts, int[] ends, int first, int count, long[] values) {
    for (int i = first; i < count; i++) {
      int from = starts[i];
      int to = ends[i];
      if (from == to || text[from] <= ' ' || text[to - 1] <= ' ' || isNullText(text, from, to)) {
        return i;
      }
      Object result = parse(text, from, to);
      if (result != WHOLE && result != FRACTION) {
        return i;
      }
      values[i] = result == WHOLE ? whole : Double.doubleToRawLongBits(fraction);
    }
    return count;
  }

  private boolean isNullText(byte[] text, int from, int to) {
    for (byte[] marker : nullTexts) {
      if (Arrays.equals(text, from, to, marker, 0, marker.length)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every cell is its own text, or null if it is empty. */
  public boolean keepsText() {
    return false;
  }

  final boolean leavesCellsAlone() {
    return !trims && nullTexts.length == 0;
  }

  public final @Nullable Object read(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return read(bytes, 0, bytes.length);
  }

  /** Converts text that is not empty. */
  abstract @Nullable Object parse(byte[] text, int from, int to);

  /** The value of an empty cell. */
  @Nullable Object empty() {
    return null;
  }

  /** The value of a cell that trimming leaves empty. */
  @Nullable Object blank() {
    return empty();
  }
}
