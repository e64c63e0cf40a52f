package dev.smvbeam.benchmarks;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the named benchmarks, or all of them. See {@code benchmarks/run}. */
public final class Benchmarks {
  static final Path CHECKOUT = Path.of(System.getProperty("smv.checkout", ""));
  static final Path WORK = CHECKOUT.resolve("benchmarks/target/work");

  private interface Benchmark {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("aggregate", Jobs::aggregate);
    all.put("beam", Jobs::plainBeam);
    all.put("cores", Jobs::cores);
    all.put("cold", Commands::coldAggregate);
    all.put("multiline", Jobs::multiline);
    all.put("fixed", Jobs::fixedWidth);
    all.put("json", Jobs::json);
    all.put("parquet", Jobs::parquet);
    all.put("join", Jobs::join);
    all.put("profile", Jobs::profile);
    all.put("dqm", Jobs::costOfRules);
    all.put("scanner", ScannerBenchmark::run);
    all.put("test", ModuleTestBenchmark::run);
    all.put("edit", Commands::editAndRun);
    all.put("watch", WatchBenchmark::run);
    all.put("scale", Jobs::scale);
    all.put("shapes", Jobs::shapes);
    all.put("rerun", Commands::rerun);
    all.put("jdbc", JdbcBenchmark::run);
    all.put("tpch", TpchBenchmark::run);
    all.put("tpch10", TpchBenchmark::atScaleTen);
    all.put("tpchcsv", TpchBenchmark::fromCsv);
    all.put("cluster", ClusterBenchmark::run);
    all.put("chain", ChainBenchmark::run);
    all.put("wide", WideBenchmark::run);
    all.put("tpcds", TpcdsBenchmark::run);
    all.put("daily", DailyBenchmark::run);
    all.put("skew", SkewBenchmark::run);
    if (!all.keySet().containsAll(List.of(arguments))) {
      throw new IllegalArgumentException("The benchmarks are: " + String.join(" ", all.keySet()));
    }
    Files.createDirectories(WORK);
    Results.printHead();
    for (String name : arguments.length > 0 ? List.of(arguments) : all.keySet()) {
      requireNonNull(all.get(name)).run();
    }
  }
}
