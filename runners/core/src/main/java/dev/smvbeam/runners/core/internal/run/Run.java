package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.increment.SlicePlan;
import dev.smvbeam.runners.core.internal.store.Crash;
import dev.smvbeam.runners.core.internal.store.Lease;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.runners.core.internal.store.WriteLock;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.SmvWriter;
import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.EngineProvider;
import dev.smvbeam.sdk.spi.StoreFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of an application. Until it is closed, the rows of its targets can be read, stored or
 * not.
 */
public final class Run implements AutoCloseable {
  private final String id = Storage.uniqueId();
  private final Settings settings;
  private final Store store;
  private final Planner planner;
  private final Engines engines;
  private final RunListener listener;
  private final Outcomes outcomes;
  private final Ways ways;
  private final List<JobObserver> observers = new ArrayList<>();
  private final Map<Node, Metadata> unstoredRows = new HashMap<>();

  private Job.@Nullable Context context;
  private final BackgroundJobs background = new BackgroundJobs();
  private final Set<Progress> watched = ConcurrentHashMap.newKeySet();

  private List<Node> jobs = List.of();
  private WrittenOutputs written = new WrittenOutputs();
  private volatile boolean cancelled;
  private @Nullable Lease lease;
  private @Nullable String runner;

  /** With {@code force}, every stored module that the targets need is computed again. */
  public Run(Application app, Engines engines, boolean force, RunListener listener) {
    this(app, app.settings(), engines, force, listener);
  }

  /** With settings that name another store than the application's. */
  public Run(
      Application app, Settings settings, Engines engines, boolean force, RunListener listener) {
    this.settings = settings;
    this.engines = engines;
    this.listener = listener;
    outcomes = new Outcomes(listener::notice);
    store = new Store(settings);
    planner = new Planner(app, store, force);
    ways = new Ways(planner);
  }

  /**
   * Leaves out the outputs that earlier runs have written just so, and adds those that this one
   * writes.
   */
  public void skip(WrittenOutputs earlier) {
    written = earlier;
  }

  public void observe(JobObserver observer) {
    observers.add(observer);
  }

  /**
   * Brings the targets up to date, and gives the outcomes of them and their ancestors. A mistake in
   * the application is thrown before any job. A job that fails is an outcome, and stops only what
   * depends on it.
   */
  public List<Outcome> execute(Collection<Node> targets, boolean writeOutputs) {
    List<Outcome> plan = planner.plan(targets);
    runner = engines.choice().runnerFor(plan, planner);
    jobs = Planner.jobs(targets);
    outcomes.expect(jobs);
    if (runner != null && !plan.stream().allMatch(Outcome::isUsable)) {
      prepare(plan, runner);
    }
    Schedule schedule = new Schedule(jobs, context == null ? List.of() : context.sharedInputs());
    try {
      while (!schedule.isDone()) {
        if (background.running() >= concurrentJobs() || !startNext(schedule, writeOutputs)) {
          background.finishOne(this::cancel);
        }
      }
    } finally {
      stopBackgroundJobs();
      planner.fingerprinter().release();
    }
    return Node.withAncestors(targets).stream()
        .map(this::finalOutcome)
        .map(ways::describe)
        .toList();
  }

  private void prepare(List<Outcome> plan, String runnerName) {
    TypeCheck types = new TypeCheck(settings, planner);
    for (Outcome outcome : plan) {
      try {
        if (!outcome.isUsable() && !outcomes.isBlocked(outcome.node())) {
          types.check(outcome.node());
        }
      } catch (DataException unreadable) {
        outcomes.put(Outcome.failed(outcome.node(), unreadable));
      }
    }
    StoreFormat unused = store.format();
    Set<Node> stale =
        plan.stream()
            .filter(outcome -> !outcome.isUsable())
            .map(Outcome::node)
            .collect(Collectors.toSet());
    List<Node> staleJobs =
        jobs.stream().filter(job -> stale.contains(job) && !outcomes.isBlocked(job)).toList();
    context =
        new Job.Context(
            id,
            settings,
            store,
            planner,
            types,
            engines,
            runnerName,
            SharedInput.among(staleJobs, this::slicedBy, types, store));
  }

  /** The inputs of which a job is likely to read only what changed. */
  private List<String> slicedBy(Node job) {
    SlicePlan.Past past = settings.isIncremental() ? planner.past(job) : SlicePlan.Past.NONE;
    return past.mayKeep() && past.changed() != null ? past.tables() : List.of();
  }

  /** Two runs that each held one lock and waited for another could wait for ever. */
  private int concurrentJobs() {
    return context == null || lease == null || settings.flag("smv.lock", false)
        ? 1
        : context.engine().concurrentJobs();
  }

  /** False if all that is left waits for a running job. */
  private boolean startNext(Schedule schedule, boolean writeOutputs) {
    Node node = schedule.next();
    if (node == null) {
      return false;
    }
    Outcome assessed = outcomes.isBlocked(node) ? null : planner.assess(node);
    if (assessed != null && assessed.isUsable()) {
      reuse(assessed);
    } else if (assessed != null && written.has(node, planner)) {
      assessed = Outcome.of(node, Outcome.Status.CACHED, List.of(), null);
      outcomes.put(assessed);
      planner.membersOf(assessed).forEach(outcomes::putIfFirst);
    }
    if (assessed == null || assessed.isUsable() || cancelled) {
      schedule.finish(node);
      return true;
    }
    Job.Context shared = requireNonNull(context);
    if (lease == null) {
      lease = Lease.ofRun(store, id);
      listener.starting(shared.runner());
      EngineProvider.Engine unused = shared.engine();
    }
    SharedInput input = schedule.takeInputOf(node);
    if (input != null) {
      share(input, shared, () -> schedule.finish(input));
    } else {
      schedule.start(node);
      update(assessed, shared, writeOutputs, () -> schedule.finish(node));
    }
    return true;
  }

  /** For when the run itself has failed. */
  private void stopBackgroundJobs() {
    if (background.running() > 0) {
      cancel();
    }
    while (background.running() > 0) {
      background.finishOne(this::cancel);
    }
  }

  private void share(SharedInput input, Job.Context shared, Runnable done) {
    Progress progress = watch();
    JobPipeline pipeline = input.build(shared, progress);
    if (pipeline == null) {
      watched.remove(progress);
      progress.close();
      done.run();
      return;
    }
    String reason =
        "read once for " + Messages.list(input.consumers.stream().map(Node::simpleName).toList());
    listener.jobStarted(
        Outcome.of(input.node, Outcome.Status.STALE, List.of(reason), null), progress);
    background.start(
        () -> {
          pipeline.run(shared.engine(), input.node.fqn());
          input.keep(pipeline);
        },
        failure -> end(input.node, progress, done));
  }

  private void update(Outcome stale, Job.Context shared, boolean writeOutputs, Runnable done) {
    Node node = stale.node();
    Progress progress = watch();
    Deque<Runnable> atEnd = new ArrayDeque<>(List.of(() -> end(node, progress, done)));
    try {
      WriteLock lock =
          WriteLock.acquire(
              settings,
              node.fqn(),
              planner.fingerprint(node).key(),
              listener::notice,
              () -> cancelled);
      atEnd.push(lock::close);
      Outcome assessed = lock.hasWaited() ? planner.assess(node) : stale;
      if (assessed.isUsable()) {
        reuse(assessed);
      } else {
        listener.jobStarted(assessed, progress);
        observers.forEach(observer -> observer.started(node));
        Instant start = Instant.now();
        atEnd.push(() -> account(node, start));
        Job job = new Job(shared, assessed);
        if (!passOn(assessed)) {
          JobPipeline pipeline = job.build(progress);
          ways.enter(node, job.way());
          background.start(
              () -> pipeline.run(shared.engine(), node.fqn()),
              failure -> {
                conclude(node, job, pipeline, failure, progress, writeOutputs);
                atEnd.forEach(Runnable::run);
              });
          return;
        }
        deliver(node, job, progress, writeOutputs);
      }
    } catch (RuntimeException e) {
      fail(node, e);
    }
    atEnd.forEach(Runnable::run);
  }

  private void conclude(
      Node node,
      Job job,
      JobPipeline pipeline,
      @Nullable Throwable failure,
      Progress progress,
      boolean writeOutputs) {
    if (failure != null) {
      job.abandon();
      fail(node, failure);
      return;
    }
    try {

      job.conclude(pipeline).forEach(outcome -> outcomes.report(node, outcome));
      deliver(node, job, progress, writeOutputs);
    } catch (RuntimeException e) {
      fail(node, e);
    }
  }

  /** A job that fails its checks has metadata that says why. One that crashes has none. */
  private void account(Node node, Instant start) {
    Outcome own = finalOutcome(node);
    SmvException failure = own.failure();
    // The store itself may be what has failed.
    Abandoned.close(
        () -> {
          if (failure != null && own.metadata() == null) {
            store.rememberCrash(
                node.fqn(),
                new Crash(
                    planner.keyOf(node),
                    start.toString(),
                    (double) Duration.between(start, Instant.now()).toMillis() / 1000,
                    String.valueOf(failure.getMessage())));
          } else if (!cancelled) {
            store.forgetCrash(node.fqn());
          }
        });
    observers.forEach(
        observer ->
            observer.ended(node.members().stream().map(this::finalOutcome).toList(), cancelled));
  }

  private void fail(Node node, Throwable cause) {
    outcomes.put(
        cancelled ? interrupted(node) : Outcome.failed(node, Failures.explain(node.fqn(), cause)));
  }

  private Progress watch() {
    Progress progress = Progress.watch();
    watched.add(progress);
    return progress;
  }

  private void end(Node node, Progress progress, Runnable done) {
    watched.remove(progress);
    progress.close();
    listener.jobEnded(node);
    done.run();
  }

  private void reuse(Outcome cached) {
    outcomes.put(cached);
    List<Outcome> members = planner.membersOf(cached);
    for (Outcome member : members) {
      if (outcomes.putIfFirst(member) && member.metadata() != null) {
        store.rememberAny(member.metadata());
      }
    }
    store.remember(requireNonNull(cached.metadata()));
    for (Outcome member : Stream.concat(members.stream(), Stream.of(cached)).toList()) {
      String expiry = Expiry.of(member);
      if (expiry != null) {
        outcomes.put(Outcome.failed(member.node(), new DataException(expiry)));
      }
    }
    boolean unused = outcomes.isBlocked(cached.node());
  }

  /**
   * An output with no checks needs no job of its own to have the rows of a stored result. False for
   * any other dataset.
   */
  private boolean passOn(Outcome stale) {
    Node node = stale.node();
    Metadata rows =
        node.dataset() instanceof SmvWriter && !node.instance().needsRows()
            ? planner.result(node.dependencies().get(0))
            : null;
    if (rows != null) {
      outcomes.put(Outcome.of(node, Outcome.Status.RAN, stale.reasons(), rows.withoutRejects()));
    }
    return rows != null;
  }

  private void deliver(Node node, Job job, Progress progress, boolean writeOutputs) {
    Outcome own = requireNonNull(outcomes.of(node));
    if (own.isUsable() && !node.isStored()) {
      Metadata rows = requireNonNull(own.metadata());
      unstoredRows.put(node, rows);
      if (node.dataset() instanceof SmvWriter && writeOutputs) {
        written.write(
            node,
            planner,
            () ->
                job.write(rows, progress).forEach(notice -> listener.notice(node + ": " + notice)));
      }
    }
  }

  private Outcome finalOutcome(Node node) {
    Outcome outcome = outcomes.of(node);
    return outcome != null
        ? outcome
        : cancelled
            ? interrupted(node)
            : Outcome.of(
                node,
                Outcome.Status.SKIPPED,
                List.of("the job that needs it did not finish"),
                null);
  }

  private static Outcome interrupted(Node node) {
    return Outcome.of(node, Outcome.Status.SKIPPED, List.of("the run was cancelled"), null);
  }

  /** The runner that was chosen; null if none was named and nothing was stale. */
  public @Nullable String runner() {
    return runner;
  }

  public Store store() {
    return store;
  }

  /** The result of a target that ran or was cached. */
  public Metadata result(Node target) {
    Metadata result = target.isStored() ? planner.result(target) : unstoredRows.get(target);
    if (result == null && cancelled) {
      throw new CancellationException();
    }
    return requireNonNull(result);
  }

  /** Replaces a result's metadata by a copy with more in it. */
  public void amend(Node node, Metadata result) {
    if (node.isStored()) {
      store.commit(result);
      planner.enter(node, result);
    }
  }

  /** Stops the running jobs and starts no other. Any thread may call this. */
  public void cancel() {
    cancelled = true;
    watched.forEach(Progress::cancel);
    engines.cancel();
  }

  @Override
  public void close() {
    unstoredRows.forEach(
        (node, rows) -> {
          if (rows.fqn().equals(node.fqn())) {
            Abandoned.close(
                () ->
                    store.tidy(
                        rows.directory(),
                        Stream.concat(Stream.of(rows), rows.upstream().stream()).toList(),
                        false));
          }
        });
    Optional.ofNullable(context)
        .ifPresent(shared -> shared.sharedInputs().forEach(SharedInput::delete));
    watched.forEach(Progress::close);
    Optional.ofNullable(lease).ifPresent(Lease::close);
  }
}
