package dev.smvbeam.runners.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.NotFoundException;
import javassist.bytecode.ConstPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One installed command against Spark 3.5 and Spark 4 as their makers ship them. */
class StockSparkSuite {
  @TempDir Path dir;

  private Smv.Reply submit(Path spark, String... more) {
    return Programs.smv(
        dir,
        Map.of("SPARK_LOCAL_IP", "127.0.0.1", "SPARK_SUBMIT_OPTS", "-XX:TieredStopAtLevel=1"),
        Stream.concat(
                Stream.of(
                    "run",
                    "--run-app",
                    "--json",
                    "--edd",
                    "--openlineage",
                    dir.resolve("events.jsonl"),
                    "--spark-home",
                    spark,
                    "--",
                    "--master",
                    "local[2]",
                    "--conf",
                    "spark.ui.enabled=false"),
                Stream.of(more))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark-3.5", "spark-4"})
  void hiveSqlAndProfilesRun(String spark) throws Exception {
    try (HiveServers servers = new HiveServers(dir.resolve("servers"), Map.of())) {
      servers.sparkSql(
          "create table orcs stored as orc as select 1 n, 'a' s;\ncreate table texts stored as textfile as select 2 n, 'b' s");
      HiveApp tables = HiveApp.in(dir, servers.metastore, "default");
      tables
          .table("orcs", "select n, upper(s) s from orcs union all select n, s from texts")
          .module("Copy", "Rows", "rows", "");
      tables.output("Copy", "copy", "overwrite");

      Smv.Reply run = submit(Programs.platform(spark));

      assertThat(run.code()).as(run.err()).isZero();
      assertThat(servers.sparkSql("select * from copy")).containsExactlyInAnyOrder("1 A", "2 b");
      assertThat(Files.readString(dir.resolve("events.jsonl")))
          .as(run.err())
          .contains("\"COMPLETE\"", "default.orcs", "default.copy");
    }
  }

  /** A run tries only some of our code; this tries every call that it makes. */
  @ParameterizedTest
  @CsvSource({"spark-3.5,3.5", "spark-4,4"})
  void everyClassAndMethodThatWeUseIsThere(String spark, String version) throws Exception {
    TestApp.in(dir).input("A", "n:Long", "n\n1\n", "");
    Programs.smv(dir, "package", "--for-spark", version, "-o", "shop.jar").succeeds();
    ClassPool pool = new ClassPool();
    pool.appendClassPath(new javassist.LoaderClassPath(ClassLoader.getPlatformClassLoader()));
    pool.appendClassPath(Programs.platform(spark) + "/jars/*");
    pool.appendClassPath(dir + "/shop.jar");
    Set<String> missing = new TreeSet<>();
    try (ZipFile jar = new ZipFile(dir + "/shop.jar")) {
      // The shell does not run in a driver.
      for (String name :
          jar.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.matches("dev/smvbeam/(?!shaded|runners/cli/shell).*\\.class"))
              .toList()) {
        missing.addAll(
            missingFrom(
                pool,
                pool.get(name.replace('/', '.').replace(".class", ""))
                    .getClassFile2()
                    .getConstPool()));
      }
    }

    assertThat(missing).isEmpty();
  }

  private static List<String> missingFrom(ClassPool pool, ConstPool constants) {
    List<String> missing = new ArrayList<>();
    for (int i = 1; i < constants.getSize(); i++) {
      if (constants.getTag(i) == ConstPool.CONST_Methodref
          || constants.getTag(i) == ConstPool.CONST_InterfaceMethodref) {
        String owner = constants.getClassInfo(constants.getMemberClass(i));
        String name =
            constants.getUtf8Info(constants.getNameAndTypeName(constants.getMemberNameAndType(i)));
        String descriptor =
            constants.getUtf8Info(
                constants.getNameAndTypeDescriptor(constants.getMemberNameAndType(i)));
        try {
          if (!owner.matches("(\\[|java|jdk\\.|com\\.sun\\.).*")) {
            CtClass type = pool.get(owner);
            Object unused =
                name.equals("<init>")
                    ? type.getConstructor(descriptor)
                    : type.getMethod(name, descriptor);
          }
        } catch (NotFoundException e) {
          missing.add(owner + "." + name + descriptor);
        }
      }
    }
    return missing;
  }

  @Test
  void anotherVersionIsNamed() {
    TestApp app =
        TestApp.in(dir)
            .input("A", "n:Long", "n\n1\n", "")
            .module("B", "A", "rows", "")
            .file("old/jars/spark-core_2.12-3.4.1.jar", "")
            .file("old/bin/spark-submit", "");
    assertThat(app.dir().resolve("old/bin/spark-submit").toFile().setExecutable(true)).isTrue();

    submit(dir.resolve("old"))
        .exits(2, "it is 3.4.1 for Scala 2.12. Use Spark 3.5 for Scala 2.12, or Spark 4");

    Programs.smv(dir, "package", "-o", "shop.jar").succeeds();
    Smv.Reply run =
        Programs.run(
            dir,
            Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
            Programs.platform("spark-4").resolve("bin/spark-submit"),
            "--master",
            "local[1]",
            "shop.jar",
            "run",
            "--run-app");
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err())
        .contains("This jar was built for Spark 3.5, and the driver has 4.", "--for-spark 4");
  }

  /**
   * No test has Kubernetes. This script does what Spark's entry point in a driver's pod does, and
   * does not say which Spark it is unless asked.
   */
  @Test
  void aDriverThatIsSubmittedAgainInClientModeStillReplies() {
    TestApp.in(dir)
        .input("A", "n:Long", "n\n1\n", "")
        .module("B", "A", "rows", "")
        .file(
            "pod/bin/spark-submit",
            """
        #!/bin/bash
        export SPARK_HOME='HOME'
        [[ $1 == --version ]] && exec "$SPARK_HOME/bin/spark-submit" --version
        jar=${@: -4:1}
        [[ $jar == local:///* ]] || exit 9
        "$SPARK_HOME/bin/spark-submit" --master 'local[1]' --deploy-mode client --conf spark.ui.enabled=false --class "$2" "${jar#local://}" "${@: -3}" >/dev/null 2>&1
        exit 0
        """
                .replace("'HOME'", "'" + Programs.platform("spark-4") + "'"));
    assertThat(dir.resolve("pod/bin/spark-submit").toFile().setExecutable(true)).isTrue();

    assertThat(
            submit(dir.resolve("pod"), "--master", "k8s://localhost", "--deploy-mode", "cluster")
                .succeeds()
                .withStatus("ran"))
        .contains("B");
  }
}
