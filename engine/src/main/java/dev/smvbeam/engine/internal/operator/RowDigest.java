package dev.smvbeam.engine.internal.operator;

import dev.smvbeam.engine.internal.vector.Bytes;

/**
 * The sum of the 128-bit Murmur3 hashes of rows. Commons Codec gives the same, a byte at a time and
 * with an array for each row.
 */
final class RowDigest {
  private static final long C1 = 0x87C37B91114253D5L;
  private static final long C2 = 0x4CF5AD432745937FL;

  long high;
  long low;

  void add(byte[] row, int length) {
    long first = 0;
    long second = 0;
    int at = 0;
    for (; at + 2 * Long.BYTES <= length; at += 2 * Long.BYTES) {
      first =
          (Long.rotateLeft(first ^ mixFirst(Bytes.word(row, at)), 27) + second) * 5 + 0x52DCE729;
      second =
          (Long.rotateLeft(second ^ mixSecond(Bytes.word(row, at + Long.BYTES)), 31) + first) * 5
              + 0x38495AB5;
    }
    int rest = length - at;
    first ^=
        length
            ^ mixFirst(rest < Long.BYTES ? Bytes.partialWord(row, at, rest) : Bytes.word(row, at));
    second ^=
        length
            ^ (rest > Long.BYTES
                ? mixSecond(Bytes.partialWord(row, at + Long.BYTES, rest - Long.BYTES))
                : 0);
    long one = finish(first + second);
    long other = finish(first + 2 * second);
    high += one + other;
    low += one + 2 * other;
  }

  private static long mixFirst(long word) {
    return Long.rotateLeft(word * C1, 31) * C2;
  }

  private static long mixSecond(long word) {
    return Long.rotateLeft(word * C2, 33) * C1;
  }

  private static long finish(long hash) {
    long mixed = (hash ^ (hash >>> 33)) * 0xFF51AFD7ED558CCDL;
    mixed = (mixed ^ (mixed >>> 33)) * 0xC4CEB9FE1A85EC53L;
    return mixed ^ (mixed >>> 33);
  }
}
