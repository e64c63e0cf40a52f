package dev.smvbeam.runners.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** The one jar that spark-submit gets: an application, and what it needs beyond a stock Spark. */
public final class SubmitJar {
  private static final Pattern NOT_IN_SPARK =
      Pattern.compile(
          "(smv-(?!runners-direct)|beam-(?!runners-direct|runners-spark-3)|datasketches-|fastexcel|aalto|byte-buddy|classgraph|opentelemetry-|args4j|joda-time|jspecify|picocli|asm-(\\d|commons)"
              + "|jackson-jr-|commons-(csv|io|codec|compress|lang3)-|woodstox|stax2|hive-hcatalog|jackson-core-asl|hive-llap-client"
              + "|openlineage-|httpclient5|httpcore5|micrometer-|jackson-datatype-jdk8|jackson-module-blackbird|jackson-dataformat-yaml|snakeyaml-\\d).*\\.jar");

  /**
   * Ours that Spark or Hadoop has in an older version, or that an application may bring in another.
   */
  private static final Relocation OURS =
      new Relocation(
          "dev/smvbeam/shaded/",
          List.of(
              "org/apache/commons/io/",
              "org/apache/commons/codec/",
              "org/apache/commons/compress/",
              "org/apache/commons/lang3/",
              "org/apache/datasketches/",
              "org/objectweb/asm/",
              "picocli/",
              "io/openlineage/",
              "org/apache/hc/",
              "io/micrometer/"));

  private static final Relocation NONE = new Relocation("", List.of());

  /** Spark's libraries that applications tend to bring too; each is a family that moves as one. */
  private static final List<List<String>> IN_SPARK =
      List.of(
          List.of("com/google/common/", "com/google/thirdparty/"),
          List.of("com/google/protobuf/"),
          List.of("com/google/gson/"),
          List.of("com/fasterxml/jackson/"),
          List.of("org/apache/commons/io/"),
          List.of("org/apache/commons/codec/"),
          List.of("org/apache/commons/lang3/"),
          List.of("org/apache/commons/text/"),
          List.of("org/apache/commons/compress/"),
          List.of("okhttp3/"),
          List.of("okio/"));

  private SubmitJar() {}

  /** {@code extras} are further entries, by name. */
  public static void write(
      OutputStream file, SparkLine line, List<Path> applicationJars, Map<String, Path> extras)
      throws IOException {
    JarMerger jar = new JarMerger(file);
    jar.add(
        "META-INF/MANIFEST.MF",
        ("Manifest-Version: 1.0\nMain-Class: "
                + SparkDriver.MAIN_CLASS
                + "\nImplementation-Version: "
                + SubmitJar.class.getPackage().getImplementationVersion()
                + "\n")
            .getBytes(UTF_8));
    if (line == SparkLine.SPARK_3) {
      for (Path runner : classPath(Pattern.compile("beam-runners-spark-3.*"))) {
        jar.addJar(runner, OURS);
      }
    } else {
      addRunnerForSpark4(jar);
    }
    jar.add(line.mark(), new byte[0]);
    for (Path own : classPath(NOT_IN_SPARK)) {
      jar.addJar(own, String.valueOf(own.getFileName()).startsWith("beam-vendor-") ? NONE : OURS);
    }
    Relocation theirs = new Relocation("dev/smvbeam/app/", clashes(applicationJars));
    for (Path application : applicationJars) {
      jar.addJar(application, theirs);
    }
    if (!holds(applicationJars, "org/h2/")) {
      for (Path database : classPath(Pattern.compile("h2-.*"))) {
        jar.addJar(database, NONE);
      }
    }
    for (Map.Entry<String, Path> extra : extras.entrySet()) {
      jar.add(extra.getKey(), Files.readAllBytes(extra.getValue()));
    }
    jar.finish();
  }

  /** It is a resource, since its classes have the names of those for Spark 3. */
  private static void addRunnerForSpark4(JarMerger jar) throws IOException {
    Path runner = Files.createTempFile("beam-runners-spark-4-", ".jar");
    try (InputStream in =
        SubmitJar.class.getResourceAsStream("/META-INF/smv/beam-runners-spark-4.jar")) {
      Files.write(runner, in.readAllBytes());
      jar.addJar(runner, OURS);
    } finally {
      Files.delete(runner);
    }
  }

  private static List<Path> classPath(Pattern names) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(Path::of)
        .filter(jar -> names.matcher(String.valueOf(jar.getFileName())).matches())
        .toList();
  }

  private static List<String> clashes(List<Path> jars) throws IOException {
    List<String> packages = new ArrayList<>();
    for (List<String> family : IN_SPARK) {
      if (holds(jars, family.get(0))) {
        packages.addAll(family);
      }
    }
    return packages;
  }

  private static boolean holds(List<Path> jars, String folder) throws IOException {
    for (Path jar : jars) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        if (zip.stream()
            .anyMatch(
                entry ->
                    entry.getName().startsWith(folder) && entry.getName().endsWith(".class"))) {
          return true;
        }
      }
    }
    return false;
  }
}
