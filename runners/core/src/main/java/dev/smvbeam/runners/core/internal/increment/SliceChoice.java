package dev.smvbeam.runners.core.internal.increment;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.Table;
import dev.smvbeam.plan.internal.slice.Slicing;
import dev.smvbeam.plan.internal.stats.Estimator;
import dev.smvbeam.runners.core.internal.store.SliceIndex;
import dev.smvbeam.schema.internal.ValueText;
import dev.smvbeam.sdk.spi.DividedSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses which of a job's tables to cut into slices, and what makes a slice. */
final class SliceChoice {
  /** Among fewer, it may be chance that each partition has one file. */
  private static final int FEWEST_TELLING_PIECES = 8;

  /** Below this, slices cost next to nothing whatever the plan. */
  private static final long SMALL_BYTES = 32 << 20;

  private final List<Slicing.Root> roots;
  private final Map<Table, DividedSource> sources = new LinkedHashMap<>();
  private final Map<Table, List<DividedSource.Piece>> pieces = new HashMap<>();

  SliceChoice(List<Slicing.Root> roots, Map<Table, DividedSource> read) {
    this.roots = roots;
    for (Slicing.Root root : roots) {
      for (PlanNode node : root.plan().nodes()) {
        DividedSource source = node instanceof Scan scan ? read.get(scan.table()) : null;
        if (node instanceof Scan scan
            && source != null
            && sources.put(scan.table(), source) == null) {
          pieces.put(scan.table(), source.pieces());
        }
      }
    }
  }

  DividedSource sourceOf(Table table) {
    return requireNonNull(sources.get(table));
  }

  List<DividedSource.Piece> piecesOf(Table table) {
    return requireNonNull(pieces.get(table));
  }

  /** As an earlier run chose; null if that is no longer possible. */
  @Nullable Slicing as(SliceIndex earlier) {
    Set<Table> tables =
        sources.keySet().stream()
            .filter(
                table ->
                    earlier.tables().contains(table.name())
                        && Slicing.keysOf(table).containsAll(earlier.grain()))
            .collect(Collectors.toSet());
    Slicing slicing = new Slicing(roots, tables, earlier.grain());
    return tables.size() == earlier.tables().size() && slicing.obstacle() == null ? slicing : null;
  }

  /**
   * Slices the first table that can be, and as many others as go with it. Those named come first,
   * in that order.
   */
  @Nullable Slicing best(List<String> preferred) {
    List<Table> tables =
        sources.keySet().stream()
            .sorted(
                Comparator.comparingInt(
                        (Table table) ->
                            preferred.contains(table.name())
                                ? preferred.indexOf(table.name())
                                : preferred.size())
                    .thenComparingInt(table -> -piecesOf(table).size())
                    .thenComparingLong(table -> -sourceOf(table).bytes()))
            .toList();
    for (Table lead : tables.stream().filter(table -> sourceOf(table).canGrow()).toList()) {
      Slicing best = null;
      for (List<String> grain : grainsOf(lead)) {
        Slicing slicing = extend(new Slicing(roots, Set.of(lead), grain), tables);
        if (slicing.obstacle() == null
            && (grain.isEmpty() || slicing.usesGrain())
            && (best == null || growing(slicing) > growing(best))) {
          best = slicing;
        }
      }
      if (best != null) {
        return best;
      }
    }
    return null;
  }

  private long growing(Slicing slicing) {
    return slicing.tables().stream().filter(table -> sourceOf(table).canGrow()).count();
  }

  private Slicing extend(Slicing start, List<Table> tables) {
    Slicing slicing = start;
    for (Table table : start.obstacle() == null ? tables : List.<Table>of()) {
      Slicing wider =
          Slicing.keysOf(table).containsAll(start.grain()) ? with(slicing, table) : slicing;
      // A table of one piece is worth slicing only beside another, as in a union.
      if (wider.obstacle() == null
          && (sourceOf(table).canGrow() || wider.merging().size() <= slicing.merging().size())) {
        slicing = wider;
      }
    }
    return slicing;
  }

  private Slicing with(Slicing slicing, Table table) {
    return new Slicing(
        roots,
        Stream.concat(slicing.tables().stream(), Stream.of(table)).collect(Collectors.toSet()),
        slicing.grain());
  }

  /**
   * The finest first. Where a partition is one file, its key is better than the file: it needs no
   * states.
   */
  private List<List<String>> grainsOf(Table table) {
    List<String> keys = Slicing.keysOf(table);
    List<List<String>> keyed =
        Stream.concat(
                IntStream.range(0, keys.size())
                    .mapToObj(dropped -> keys.subList(0, keys.size() - dropped)),
                keys.stream().map(List::of))
            .distinct()
            .toList();
    List<DividedSource.Piece> all = piecesOf(table);
    Stream<List<String>> asFine =
        keyed.stream()
            .filter(
                grain ->
                    all.size() >= FEWEST_TELLING_PIECES
                        && all.stream()
                                .map(piece -> valuesOf(table, piece, grain))
                                .distinct()
                                .count()
                            == all.size());
    return Stream.concat(asFine, Stream.concat(Stream.of(List.<String>of()), keyed.stream()))
        .distinct()
        .toList();
  }

  /** As text. A null is left out. */
  static Map<String, String> valuesOf(
      Table table, DividedSource.Piece piece, List<String> columns) {
    Map<String, String> values = new TreeMap<>();
    for (String column : columns) {
      Object value = piece.values().get(table.partitionColumns().indexOf(column));
      if (value != null) {
        values.put(column, ValueText.of(value));
      }
    }
    return values;
  }

  /**
   * Whether to keep slices before any file has been seen to change. The parts of one write seldom
   * gain others, and slices cost a sort after a join that shuffles.
   */
  boolean isLikelyToPay(Slicing slicing, long broadcastBytes) {
    if (slicing.tables().stream().mapToLong(table -> sourceOf(table).bytes()).sum() < SMALL_BYTES) {
      return true;
    }
    Estimator sizes = Estimator.likely(Plan.of(List.of()));
    return slicing.tables().stream()
            .filter(table -> sourceOf(table).canGrow())
            .flatMap(table -> piecesOf(table).stream())
            .anyMatch(piece -> !piece.name().startsWith("part-"))
        && slicing.joined().stream().allMatch(side -> sizes.bytes(side) <= (double) broadcastBytes);
  }

  /** Why the dataset of this name is not among the sliced tables. */
  String obstacleTo(String name, @Nullable Slicing chosen) {
    for (Table table : sources.keySet()) {
      if (table.name().equals(name)) {
        Slicing alone = new Slicing(roots, Set.of(table), List.of());
        String node =
            alone.obstacle() != null
                    || chosen == null
                    || !Slicing.keysOf(table).containsAll(chosen.grain())
                ? alone.obstacle()
                : with(chosen, table).obstacle();
        if (node != null && (chosen != null || sourceOf(table).canGrow())) {
          return node + " needs all the rows of " + name;
        }
      }
    }
    return name + " changes as a whole, and not file by file";
  }
}
