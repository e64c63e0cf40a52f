package dev.smvbeam.engine.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.smvbeam.engine.internal.vector.Bytes;
import dev.smvbeam.engine.internal.vector.BytesVector;
import dev.smvbeam.engine.internal.vector.LongVector;
import dev.smvbeam.engine.internal.vector.Vector;
import dev.smvbeam.plan.internal.expr.Expr.Call;
import dev.smvbeam.plan.internal.expr.Expr.Literal;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.sdk.internal.file.LineWindow;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches UTF-8 bytes against constant pieces with anything between them. */
final class TextMatch implements Kernel {

  /** The first must stand at the start, and the last at the end. */
  private final byte[][] pieces;

  private TextMatch(String... pieces) {
    this.pieces = Stream.of(pieces).map(piece -> piece.getBytes(UTF_8)).toArray(byte[][]::new);
  }

  static @Nullable Kernel of(Call call) {
    if (!(call.argument(1) instanceof Literal literal && literal.value() instanceof String text)
        || (call.arguments().size() > 2
            && !(call.argument(2) instanceof Literal third
                && third.value() instanceof String escape
                && (escape.isEmpty() || !text.contains(escape))))) {
      return null;
    }
    return switch (call.function()) {
      case "startsWith" -> new TextMatch(text, "");
      case "endsWith" -> new TextMatch("", text);
      case "contains" -> new TextMatch("", text, "");
      default ->
          text.contains("_") || !text.contains("%") ? null : new TextMatch(text.split("%", -1));
    };
  }

  @Override
  public @Nullable Vector apply(Vector[] arguments, int rows) {
    if (!(arguments[0] instanceof BytesVector texts)) {
      return null;
    }
    long[] truths = new long[rows];
    for (int i = 0; i < rows; i++) {
      truths[i] = matches(texts.data, texts.starts[i], texts.ends[i]) ? 1 : 0;
    }
    return new LongVector(Type.BOOLEAN, truths, texts.nulls);
  }

  private boolean matches(byte[] text, int from, int to) {
    byte[] last = pieces[pieces.length - 1];
    int at = from + pieces[0].length;
    int end = to - last.length;
    if (at > end || !standsAt(text, from, pieces[0]) || !standsAt(text, end, last)) {
      return false;
    }
    for (int i = 1; i + 1 < pieces.length; i++) {
      at = find(text, at, end - pieces[i].length, pieces[i]);
      if (at < 0) {
        return false;
      }
      at += pieces[i].length;
    }
    return true;
  }

  /** The first place from {@code from} to {@code latest} at which the piece stands, or -1. */
  private static int find(byte[] text, int from, int latest, byte[] piece) {
    if (piece.length == 0) {
      return from;
    }
    int last = piece.length - 1;
    long firsts = LineWindow.broadcast(piece[0]);
    long lasts = LineWindow.broadcast(piece[last]);
    int at = from;
    // Eight places at a time, by the piece's first and last byte.
    for (; at <= latest && at + last + Long.BYTES <= text.length; at += Long.BYTES) {
      long differences = (Bytes.word(text, at) ^ firsts) | (Bytes.word(text, at + last) ^ lasts);
      for (long hits = LineWindow.matches(differences, 0); hits != 0; hits &= hits - 1) {
        int place = at + LineWindow.firstMatch(hits);
        if (place <= latest && standsAt(text, place, piece)) {
          return place;
        }
      }
    }
    for (; at <= latest; at++) {
      if (standsAt(text, at, piece)) {
        return at;
      }
    }
    return -1;
  }

  private static boolean standsAt(byte[] text, int at, byte[] piece) {
    return piece.length == 0 || Arrays.equals(text, at, at + piece.length, piece, 0, piece.length);
  }
}
