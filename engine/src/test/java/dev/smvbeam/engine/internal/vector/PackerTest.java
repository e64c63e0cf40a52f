package dev.smvbeam.engine.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.apache.beam.sdk.util.VarInt;
import org.junit.jupiter.api.Test;

class PackerTest {
  /** Stored digests depend on these bytes. */
  @Test
  void aDecimalIsItsScaleAndTheBytesOfItsBigInteger() {
    for (int bits = 0; bits < 100; bits++) {
      for (int offset = -1; offset <= 1; offset++) {
        BigInteger near = BigInteger.TWO.pow(bits).add(BigInteger.valueOf(offset));
        for (BigInteger unscaled : List.of(near, near.negate())) {
          BigDecimal value = new BigDecimal(unscaled, bits % 7 - 1);
          Packer expected = new Packer();
          expected.writeLong(value.scale());
          expected.writeBytes(unscaled.toByteArray());
          Packer packer = new Packer();
          packer.writeDecimal(value);
          assertThat(packer.toArray()).as("%s", value).isEqualTo(expected.toArray());
          assertThat(new Unpacker().on(packer.toArray()).readDecimal()).isEqualTo(value);
        }
      }
    }
  }

  @Test
  void aNumberIsAZigzagVarint() throws IOException {
    for (int bits = 0; bits < Long.SIZE; bits++) {
      for (long value : new long[] {1L << bits, (1L << bits) - 1, -(1L << bits)}) {
        Packer packer = new Packer();
        packer.writeLong(value);
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        VarInt.encode((value << 1) ^ (value >> 63), expected);
        assertThat(packer.toArray()).isEqualTo(expected.toByteArray());
      }
    }
  }
}
