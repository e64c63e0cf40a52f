package dev.smvbeam.runners.core.internal.fingerprint;

import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Hashes;
import dev.smvbeam.sdk.internal.settings.Settings;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a job's result depends on.
 *
 * @param facts labelled values for each dataset that the job computes or reads
 */
public record Fingerprint(Map<String, Map<String, String>> facts) {
  static final String CONTENT = "content";
  static final String SETTING = "setting ";
  static final String RUN_DATE = SETTING + Settings.RUN_DATE;
  static final String VERSION = "version";
  static final String SDK = "sdk";
  static final String HIDDEN = "hidden:";

  private static final String FILE = "file ";
  private static final int MOST_REASONS = 10;

  public static Fingerprint fromJson(Json json) {
    Map<String, Map<String, String>> facts = new TreeMap<>();
    json.entries().keySet().forEach(dataset -> facts.put(dataset, json.textMap(dataset)));
    return new Fingerprint(facts);
  }

  /** The name under which the result is stored. */
  public String key() {
    Map<String, String> hashes = new HashMap<>();
    facts.forEach((dataset, own) -> hashes.put(dataset, Hashes.of(own)));
    return Hashes.of(hashes);
  }

  /** What differs, in words. A dataset without facts is yet to run, and is passed over. */
  public List<String> changesSince(Fingerprint earlier) {
    Set<String> changes = new LinkedHashSet<>();
    facts.forEach(
        (dataset, now) -> {
          Map<String, String> before = earlier.facts.get(dataset);
          if (before == null) {
            changes.add("it now needs " + dataset);
          } else if (!now.isEmpty() && now.containsKey(CONTENT) != before.containsKey(CONTENT)) {
            changes.add(
                dataset + (now.containsKey(CONTENT) ? " is now stored" : " is no longer stored"));
          } else if (!now.isEmpty()) {
            Set<String> labels = new TreeSet<>(now.keySet());
            labels.addAll(before.keySet());
            labels.stream()
                .filter(label -> !Objects.equals(before.get(label), now.get(label)))
                .forEach(
                    label ->
                        changes.add(describe(dataset, label, before.get(label), now.get(label))));
          }
        });
    earlier.facts.keySet().stream()
        .filter(dataset -> !facts.containsKey(dataset))
        .forEach(dataset -> changes.add("it no longer needs " + dataset));
    return changes.size() <= MOST_REASONS
        ? List.copyOf(changes)
        : Stream.concat(
                changes.stream().limit(MOST_REASONS),
                Stream.of("and " + Messages.number(changes.size() - MOST_REASONS) + " more"))
            .toList();
  }

  /**
   * The datasets whose files or rows differ, or are yet to be computed; null if anything else
   * differs.
   */
  public @Nullable Set<String> dataChangedSince(Fingerprint earlier) {
    Set<String> changed = new TreeSet<>();
    for (Map.Entry<String, Map<String, String>> now : facts.entrySet()) {
      Map<String, String> before = earlier.facts.get(now.getKey());
      if (before == null || !withoutData(before).equals(withoutData(now.getValue()))) {
        return null;
      } else if (!before.equals(now.getValue())) {
        changed.add(now.getKey());
      }
    }
    return facts.size() == earlier.facts.size() ? changed : null;
  }

  private static Map<String, String> withoutData(Map<String, String> own) {
    return own.entrySet().stream()
        .filter(fact -> !fact.getKey().startsWith(FILE) && !fact.getKey().equals(CONTENT))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /**
   * The stored results whose rows differ, and the inputs of which some files differ and others do
   * not.
   */
  public Set<String> grownSince(Fingerprint earlier) {
    Set<String> grown = new TreeSet<>();
    facts.forEach(
        (dataset, now) -> {
          Map<String, String> before = earlier.facts.getOrDefault(dataset, now);
          Set<Boolean> areSame =
              now.keySet().stream()
                  .filter(label -> label.startsWith(FILE))
                  .map(label -> Objects.equals(now.get(label), before.get(label)))
                  .collect(Collectors.toSet());
          if (areSame.size() == 2 || !Objects.equals(now.get(CONTENT), before.get(CONTENT))) {
            grown.add(dataset);
          }
        });
    return grown;
  }

  /** How many files an input's facts name. A label that ends with a slash is a partition's. */
  public static long filesAmong(Map<String, String> facts) {
    return facts.keySet().stream()
        .filter(label -> label.startsWith(FILE) && !label.endsWith("/"))
        .count();
  }

  private static String describe(
      String dataset, String label, @Nullable String before, @Nullable String now) {
    String change = before == null ? " is new" : now == null ? " is gone" : " changed";
    if (label.equals(RUN_DATE) && (before == null || now == null)) {
      return dataset + (now == null ? " no longer" : " now") + " uses the run's date";
    } else if (label.startsWith(SETTING) || label.equals(VERSION)) {
      String subject = label.equals(VERSION) ? "version of " + dataset : label;
      return subject
          + (shown(before).startsWith(HIDDEN) || shown(now).startsWith(HIDDEN)
              ? change
              : " " + shown(before) + " -> " + shown(now));
    } else if (label.startsWith(FILE)) {
      return label.substring(FILE.length()) + change;
    } else if (label.equals(SDK)) {
      return "this release of SMV for Beam computes differently";
    }
    return label.equals(CONTENT)
        ? "the rows of " + dataset + " changed"
        : label + (label.contains(" ") ? "" : " of " + dataset) + change;
  }

  private static String shown(@Nullable String value) {
    return value == null ? "(not set)" : value.isEmpty() ? "\"\"" : Messages.shorten(value, 60);
  }
}
