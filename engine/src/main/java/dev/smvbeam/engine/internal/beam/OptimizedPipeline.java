package dev.smvbeam.engine.internal.beam;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.engine.internal.audit.Scope;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.task.EngineSettings;
import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.rule.SplitDistinctAggregates;
import dev.smvbeam.plan.internal.slice.Slicing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.PipelineRunner;
import org.apache.beam.sdk.coders.VoidCoder;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.jspecify.annotations.Nullable;

/** A pipeline that is optimised when it runs, and that may report to a job. */
public final class OptimizedPipeline extends Pipeline {
  private final EngineSettings settings;
  private final @Nullable JobAudit job;

  private final Lookahead lookahead = new Lookahead();

  private @Nullable Rewrite rewrite;
  private @Nullable Supplier<Tally> publication;
  private boolean isLowered;
  private final Map<Planned<?>, PlanNode> replaced = new HashMap<>();

  private OptimizedPipeline(
      PipelineOptions options, EngineSettings settings, @Nullable JobAudit job) {
    super(options);
    this.settings = settings;
    this.job = job;
  }

  public static OptimizedPipeline of(
      PipelineOptions options, EngineSettings settings, @Nullable JobAudit job) {
    // As in Pipeline.create, this makes the options' file systems known.
    PipelineRunner<?> unused = PipelineRunner.fromOptions(options);
    return new OptimizedPipeline(options, settings, job);
  }

  /**
   * For finding schemas and mistakes. It needs no runner, and leaves the known file systems alone.
   */
  public static OptimizedPipeline neverRun() {
    return new OptimizedPipeline(PipelineOptionsFactory.create(), EngineSettings.defaults(), null);
  }

  /** Has any pipeline optimised when it runs. */
  public static void optimizeOnRun(Pipeline pipeline, Supplier<EngineSettings> settings) {
    if (!(pipeline instanceof OptimizedPipeline)) {
      pipeline.apply(new OnRun(settings));
    }
  }

  public EngineSettings settings() {
    return settings;
  }

  public Lookahead lookahead() {
    return lookahead;
  }

  /**
   * Keeps a publication until {@link #publish}; false unless the job is a write that has none yet.
   */
  boolean defer(Scope scope, Publication deferred) {
    JobAudit audit = job;
    if (audit == null
        || publication != null
        || !audit.log().directories().containsKey(scope.dataset())) {
      return false;
    }
    publication =
        () -> {
          Tally staged = requireNonNull(audit.tally(scope.dataset()));
          deferred.publish(staged);
          return staged;
        };
    return true;
  }

  /** After the run, shows what it has staged. Gives what the user should know of that. */
  public List<String> publish() {
    return publication == null ? List.of() : publication.get().notices();
  }

  /**
   * Rewrites the plan of all that has been applied, and runs nothing. Nothing may be applied after
   * this.
   */
  public Explanation explain() {
    Regions regions = rewrite().regions;
    return new Explanation(regions.written, rewrite().plan, regions.roots);
  }

  /** The plan, as it is written, of rows that one of our transforms gives. */
  public PlanNode planOf(PCollection<?> rows) {
    return new Regions(this).planOf(rows);
  }

  /** What has been applied so far, as one plan. */
  public Applied applied() {
    return new Applied(new Regions(this));
  }

  /** The relations that a pipeline computes, which may be replaced before it is optimised. */
  public final class Applied {
    private final Regions regions;
    private final List<PlanNode> plans;

    private Applied(Regions regions) {
      this.regions = regions;
      plans = SplitDistinctAggregates.apply(regions.written).roots();
    }

    /** The last is taken for the job's result. */
    public List<Slicing.Root> roots() {
      return IntStream.range(0, plans.size())
          .mapToObj(
              i -> {
                Regions.Root root = regions.roots.get(i);
                return new Slicing.Root(
                    plans.get(i),
                    root.isOnlyChecked() || i + 1 == plans.size()
                        ? null
                        : requireNonNullElse(root.consumer(), "that writes or checks"));
              })
          .toList();
    }

    public void replaceAll(UnaryOperator<PlanNode> mapping) {
      IntStream.range(0, plans.size())
          .forEach(
              i -> replaced.put(regions.roots.get(i).transform(), mapping.apply(plans.get(i))));
    }
  }

  private Rewrite rewrite() {
    if (rewrite == null) {
      Regions regions = new Regions(this);
      List<PlanNode> roots =
          IntStream.range(0, regions.roots.size())
              .mapToObj(
                  i ->
                      replaced.getOrDefault(
                          regions.roots.get(i).transform(), regions.written.roots().get(i)))
              .toList();
      rewrite = new Rewrite(regions, Lowering.rewrite(Plan.of(roots), settings), settings);
    }
    return rewrite;
  }

  /** A pipeline's regions, and the plan that takes their place. */
  private record Rewrite(Regions regions, Plan plan, EngineSettings settings) {
    static Rewrite of(Regions regions, EngineSettings settings) {
      return new Rewrite(regions, Lowering.rewrite(regions.written, settings), settings);
    }

    void applyTo(Pipeline pipeline, @Nullable JobAudit job) {
      RegionPass.apply(pipeline, regions, plan, settings, job);
    }
  }

  /** Replaces our transforms by the stages that will run; at most once. */
  public void lower() {
    if (!isLowered) {
      isLowered = true;
      rewrite().applyTo(this, job);
    }
  }

  @Override
  public PipelineResult run(PipelineOptions options) {
    lower();
    return super.run(options);
  }

  /**
   * Beam validates every transform when a pipeline is run, which is the first moment at which it is
   * complete.
   */
  private static final class OnRun extends PTransform<PBegin, PCollection<Void>> {
    private static final long serialVersionUID = 1L;

    private final transient Supplier<EngineSettings> settings;
    private transient @Nullable Pipeline pipeline;

    OnRun(Supplier<EngineSettings> settings) {
      super("Optimize");
      this.settings = settings;
    }

    @Override
    public PCollection<Void> expand(PBegin begin) {
      pipeline = begin.getPipeline();
      return PCollectionList.<Void>empty(begin.getPipeline())
          .apply(Flatten.pCollections())
          .setCoder(VoidCoder.of());
    }

    @Override
    public void validate(@Nullable PipelineOptions options) {
      Regions regions = new Regions(requireNonNull(pipeline));
      if (!regions.outputs.isEmpty()) {
        Rewrite.of(regions, settings.get()).applyTo(pipeline, null);
      }
    }
  }
}
