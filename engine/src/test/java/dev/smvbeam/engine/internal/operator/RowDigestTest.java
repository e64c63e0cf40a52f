package dev.smvbeam.engine.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.apache.commons.codec.digest.MurmurHash3;
import org.junit.jupiter.api.Test;

class RowDigestTest {
  /** Stored results hold these digests. */
  @Test
  void isMurmur3ForEveryLength() {
    Random random = new Random(1);
    for (int length = 0; length < 70; length++) {
      byte[] row = new byte[length + random.nextInt(9)];
      random.nextBytes(row);
      RowDigest digest = new RowDigest();
      digest.add(row, length);
      assertThat(new long[] {digest.high, digest.low})
          .isEqualTo(MurmurHash3.hash128x64(row, 0, length, 0));
    }
  }
}
