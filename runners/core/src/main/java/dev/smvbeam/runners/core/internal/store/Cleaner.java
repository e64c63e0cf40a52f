package dev.smvbeam.runners.core.internal.store;

import dev.smvbeam.schema.SmvException;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds and removes what the store no longer needs. It goes only by names that the store gives. */
public final class Cleaner {
  private static final Pattern JOB_FILE =
      Pattern.compile(
          "([^/]+/run-[0-9a-f]{16})/([^/]+/)?(part-|ledger-|slices-|rejects-(parse|rule)-[0-9a-f]{8}-)[0-9a-f]{16}\\.(parquet|csv|batches|jsonl?)");

  /** Files that go together; {@code path} is relative to the output directory. */
  public record Removal(String path, String reason, List<DataFile> files) {}

  private final Store store;
  private final Map<String, Removal> removals = new LinkedHashMap<>();
  private final Set<String> keptJobs = new HashSet<>();
  private final Set<String> keptRejects = new HashSet<>();

  /** Results share files, so these may lie in the directories of outdated ones. */
  private final Set<String> keptFiles = new HashSet<>();

  private final Map<String, String> reasonsByJob = new HashMap<>();

  /**
   * {@code keptKeys} has the key of the result to keep, or nothing, for each dataset that still
   * exists.
   */
  public Cleaner(Store store, Map<String, String> keptKeys, Predicate<String> isOwnDataset) {
    this.store = store;
    List<DataFile> files =
        Storage.list(store.root(), 4).stream()
            .filter(file -> file.name().contains("/") && isOwnDataset.test(datasetOf(file)))
            .toList();
    // After the listing, so that a run that starts later has none of its files in it.
    checkNoRun();
    files.stream()
        .filter(file -> Storage.parentOf(file.name()).equals(datasetOf(file)))
        .forEach(file -> sortRecord(file, keptKeys.get(datasetOf(file))));
    for (DataFile file : files) {
      Matcher job = JOB_FILE.matcher(file.name());
      if (job.matches()
          && !keptJobs.contains(job.group(1))
          && !keptFiles.contains(file.name())
          && !keptRejects.contains(Storage.parentOf(file.name()))) {
        add(
            job.group(1),
            reasonsByJob.getOrDefault(job.group(1), "left by an earlier or unfinished run"),
            file);
      }
    }
  }

  private static String datasetOf(DataFile file) {
    return file.name().substring(0, file.name().indexOf('/'));
  }

  private void checkNoRun() {
    for (DataFile file : Storage.list(store.path(Lease.RUNS))) {
      boolean isLease = Lease.NAME.matcher(file.name()).matches();
      if (isLease && Lease.isHeld(file.path())) {
        throw new SmvException(
            "Cannot clean " + store.root() + ": a run is using it. Try again when that has ended.");
      } else if (isLease || Storage.isTemporary(file.path())) {
        add(Lease.RUNS, "left by a killed run", file);
      }
    }
  }

  private void sortRecord(DataFile file, @Nullable String keptKey) {
    String name = Storage.nameOf(file.name());
    boolean isLatest = name.equals(Store.LATEST);
    Metadata record =
        isLatest || Store.META_NAME.matcher(name).matches()
            ? Store.readMetadata(file.path())
            : null;
    if (Storage.isTemporary(file.path())) {
      add(file.name(), "left by a killed run", file);
    } else if (record != null) {
      String job = record.directory().replaceFirst("^([^/]+/[^/]+)/.*", "$1");
      if (keptKey != null
          && (record.key().equals(keptKey)
              || (isLatest && (keptKey.isEmpty() || !record.passed())))) {
        // An input's latest rejects may lie in a job whose own result is outdated.
        (isLatest ? keptRejects : keptJobs).add(isLatest ? record.directory() : job);
        keptFiles.addAll(record.files(!isLatest));
      } else {
        String reason = keptKey == null ? "its dataset no longer exists" : "outdated";
        reasonsByJob.put(job, reason);
        add(file.name(), reason, file);
      }
    }
  }

  private void add(String path, String reason, DataFile file) {
    removals
        .computeIfAbsent(path, unused -> new Removal(path, reason, new ArrayList<>()))
        .files
        .add(file);
  }

  /**
   * Commits come before the files that they list, so that an interrupted cleaning leaves no half
   * result.
   */
  public List<Removal> removals() {
    return List.copyOf(removals.values());
  }

  public void remove() {
    removals
        .values()
        .forEach(removal -> store.remove(removal.files.stream().map(DataFile::path).toList()));
  }
}
