package dev.smvbeam.engine.internal.operator;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.vector.ColumnBatch;
import dev.smvbeam.engine.internal.vector.Packer;
import dev.smvbeam.engine.internal.vector.Vector;

/** Tallies how many rows are written, and on request their digest. */
final class RowCounter {
  private final Packer packer = new Packer();
  private final boolean digests;

  RowCounter(boolean digests) {
    this.digests = digests;
  }

  void count(ColumnBatch batch, Tally tally) {
    tally.add(Tally.WRITTEN, batch.size());
    if (!digests) {
      return;
    }
    Vector[] columns = batch.columns(0, batch.width());
    RowDigest digest = new RowDigest();
    for (int row = 0; row < batch.size(); row++) {
      packer.clear();
      for (Vector column : columns) {
        packer.write(column, row);
      }
      digest.add(packer.bytes(), packer.size());
    }
    tally.add(Tally.DIGEST.get(0), digest.high);
    tally.add(Tally.DIGEST.get(1), digest.low);
  }
}
