package dev.smvbeam.plan.internal.lineage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * What a column's values, or the choice of rows, depend on.
 *
 * @param sources the columns that the values are computed from
 * @param unknowns the places past which nothing is known, in words
 */
public record Dependence(
    SortedSet<Origin> sources,
    SortedMap<Origin, Set<Influence>> influences,
    SortedSet<String> unknowns) {
  public static final Dependence NONE =
      new Dependence(
          Collections.emptySortedSet(), Collections.emptySortedMap(), Collections.emptySortedSet());

  public static Dependence on(Origin source) {
    return new Dependence(new TreeSet<>(Set.of(source)), NONE.influences, NONE.unknowns);
  }

  public static Dependence unknown(String place) {
    return new Dependence(NONE.sources, NONE.influences, new TreeSet<>(Set.of(place)));
  }

  public static Dependence of(Collection<Dependence> parts) {
    if (parts.size() == 1) {
      return parts.iterator().next();
    }
    Dependence all = new Dependence(new TreeSet<>(), new TreeMap<>(), new TreeSet<>());
    for (Dependence part : parts) {
      all.sources.addAll(part.sources);
      all.unknowns.addAll(part.unknowns);
      part.influences.forEach(
          (origin, ways) ->
              all.influences
                  .computeIfAbsent(origin, unused -> EnumSet.noneOf(Influence.class))
                  .addAll(ways));
    }
    return all;
  }

  public Dependence and(Dependence other) {
    return of(List.of(this, other));
  }

  /** The same columns, when the value only serves to choose rows. */
  public Dependence as(Influence way) {
    SortedMap<Origin, Set<Influence>> own = new TreeMap<>();
    sources.forEach(source -> own.put(source, Set.of(way)));
    return new Dependence(NONE.sources, influences, unknowns)
        .and(new Dependence(NONE.sources, own, NONE.unknowns));
  }

  /** With each column replaced by what that depends on. */
  public Dependence through(Function<Origin, Dependence> earlier) {
    List<Dependence> parts =
        new ArrayList<>(List.of(new Dependence(NONE.sources, NONE.influences, unknowns)));
    sources.forEach(source -> parts.add(earlier.apply(source)));
    influences.forEach(
        (origin, ways) -> ways.forEach(way -> parts.add(earlier.apply(origin).as(way))));
    return of(parts);
  }

  public boolean reads(Origin origin) {
    return sources.contains(origin) || influences.containsKey(origin);
  }
}
