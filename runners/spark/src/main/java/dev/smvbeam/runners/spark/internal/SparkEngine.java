package dev.smvbeam.runners.spark.internal;

import dev.smvbeam.engine.internal.beam.OptimizedPipeline;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.file.Secrets;
import dev.smvbeam.sdk.internal.file.VolumeOptions;
import dev.smvbeam.sdk.spi.EngineProvider;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.apache.beam.runners.spark.SparkContextOptions;
import org.apache.beam.runners.spark.SparkRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** One Spark context, which serves every job of a run: embedded, or that of a submitted driver. */
final class SparkEngine implements EngineProvider.Engine {
  private static final String LOOPBACK = "127.0.0.1";

  private static final int MOST_JOBS = 8;

  private final JavaSparkContext context;

  /** For each running job, the id of an RDD that is older than all of its own. */
  private final SortedSet<Integer> running = new ConcurrentSkipListSet<>();

  private SparkEngine(JavaSparkContext context) {
    this.context = context;
  }

  static EngineProvider.Engine start(
      String appName, @Nullable String master, Map<String, String> properties) {
    SparkConf conf =
        SparkDriver.master() == null ? embedded(master, properties) : submitted(properties);
    if (conf.get("spark.app.name", SparkDriver.MAIN_CLASS).equals(SparkDriver.MAIN_CLASS)) {
      conf.setAppName(appName);
    }
    // Beam's accumulator throws if a heartbeat asks whether it is zero while a task is being read.
    // That ends the executor's heartbeats, and Spark soon gives it up for lost.
    conf.setIfMissing("spark.executor.heartbeat.dropZeroAccumulatorUpdates", "false");
    // Each stream of a shuffle keeps the objects since its last reset, and one of ours is a whole
    // page.
    conf.setIfMissing("spark.serializer.objectStreamReset", "8");
    try {
      return new SparkEngine(SparkDriver.newContext(conf));
    } catch (Exception e) {
      throw new SetupException(
          "Cannot start Spark: "
              + Secrets.mask(String.valueOf(e.getMessage()))
              + " Check --master and the spark. settings.",
          e);
    }
  }

  private static SparkConf embedded(@Nullable String master, Map<String, String> properties) {
    SparkConf conf = new SparkConf();
    properties.forEach(conf::set);
    conf.setMaster(master != null ? master : conf.get("spark.master", "local[*]"));
    if (!SubmitArguments.isLocal(conf.get("spark.master"))) {
      throw new SetupException(
          "Cannot use the master "
              + Messages.quote(Secrets.mask(conf.get("spark.master")))
              + " here: only \"smv run\" submits to a cluster. Run that first, or pass --master \"local[*]\".");
    }
    return CurrentClasses.addTo(conf)
        .setIfMissing("spark.driver.bindAddress", LOOPBACK)
        .setIfMissing("spark.driver.host", LOOPBACK)
        .setIfMissing("spark.ui.enabled", "false");
  }

  /** What spark-submit was told beats the application's settings. */
  private static SparkConf submitted(Map<String, String> properties) {
    SparkConf conf = new SparkConf();
    properties.forEach(conf::setIfMissing);
    // Hive's readers pass timestamps through the default zone, and only UTC has no hour missing.
    return conf.setIfMissing("spark.log.level", "WARN")
        .set(
            "spark.executor.extraJavaOptions",
            "-Duser.timezone=UTC " + conf.get("spark.executor.extraJavaOptions", ""));
  }

  @Override
  public PipelineOptions options(String... beamOptions) {
    SparkContextOptions options =
        PipelineOptionsFactory.fromArgs(beamOptions).as(SparkContextOptions.class);
    options.setRunner(SparkRunner.class);
    options.setSparkMaster(context.master());
    options.setUsesProvidedSparkContext(true);
    options.setProvidedSparkContext(context);
    options.setEnableSparkMetricSinks(false);
    Map<String, String> forHadoop = new TreeMap<>();
    Stream.of(context.getConf().getAllWithPrefix("spark.hadoop."))
        .forEach(entry -> forHadoop.put("spark.hadoop." + entry._1(), entry._2()));
    options.as(VolumeOptions.class).setSmvVolumeSettings(forHadoop);
    // spark-submit has sent the executors their jar, so Beam sends nothing. But given no file, it
    // zips every folder on the class path, which on YARN holds all of Spark.
    options.setFilesToStage(List.of(SparkDriver.jarOf(SparkRunner.class).toString()));
    if (Stream.of(beamOptions).noneMatch(option -> option.startsWith("--storageLevel="))) {
      options.setStorageLevel("MEMORY_AND_DISK");
    }
    return options;
  }

  /** Spark counts only the executors that have registered by now, so those asked for count too. */
  @Override
  public int parallelism() {
    SparkConf conf = context.getConf();
    int executors =
        Math.max(
            conf.getInt("spark.executor.instances", 0),
            conf.getInt("spark.dynamicAllocation.maxExecutors", 0));
    int asked =
        Math.max(
            conf.getInt("spark.cores.max", 0),
            Math.min(executors, 10_000) * conf.getInt("spark.executor.cores", 1));
    return isLocal() || conf.contains("spark.default.parallelism")
        ? context.defaultParallelism()
        : Math.max(context.defaultParallelism(), asked);
  }

  @Override
  public boolean isLocal() {
    return context.isLocal();
  }

  @Override
  public int concurrentJobs() {
    return Math.max(2, Math.min(MOST_JOBS, parallelism()));
  }

  @Override
  public void run(Pipeline pipeline, String jobName) {
    if (SparkDriver.master() == null) {
      CurrentClasses.use(Thread.currentThread().getContextClassLoader());
    }
    context.setJobGroup(jobName, jobName, true);
    context.setCallSite(jobName);
    if (pipeline instanceof OptimizedPipeline own) {
      own.lower();
    }
    StreamedShuffles.applyTo(pipeline);
    JoinedEnds.applyTo(pipeline);
    int mark = context.emptyRDD().id();
    running.add(mark);
    try {
      if (pipeline.run().waitUntilFinish() != PipelineResult.State.DONE) {
        throw new CancellationException();
      }
    } finally {
      running.remove(mark);
      if (!context.sc().isStopped()) {
        context.getPersistentRDDs().values().stream()
            .filter(cached -> running.headSet(cached.id()).isEmpty())
            .forEach(cached -> cached.unpersist(false));
      }
    }
  }

  @Override
  public void cancel() {
    Abandoned.close(context::cancelAllJobs);
  }

  @Override
  public void close() {
    context.close();
  }
}
