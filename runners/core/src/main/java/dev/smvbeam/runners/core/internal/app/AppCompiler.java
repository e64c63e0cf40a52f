package dev.smvbeam.runners.core.internal.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.sdk.internal.dataset.SqlFileSources;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.Hashes;
import dev.smvbeam.sdk.internal.file.Storage;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Builds an application's jar from its sources. The jar is named after them, so it never changes.
 */
final class AppCompiler {
  private static final int JARS_KEPT = 3;
  private static final int ERRORS_SHOWN = 10;

  private final Path appDir;
  private final List<Path> libraries;
  private final List<DataFile> sources;
  private final List<DataFile> queries;
  private final List<DataFile> resources;

  AppCompiler(Path appDir, List<Path> libraries) {
    this.appDir = appDir;
    this.libraries = libraries;
    List<DataFile> all = below("src/main/java");
    queries = all.stream().filter(file -> file.name().endsWith(".sql")).toList();
    sources =
        all.stream()
            .filter(
                file ->
                    file.name().endsWith(".java") && !Storage.nameOf(file.name()).startsWith("."))
            .toList();
    resources = below("src/main/resources");
  }

  private List<DataFile> allSources() {
    return Stream.concat(sources.stream(), queries.stream()).toList();
  }

  private List<DataFile> below(String folder) {
    return Storage.list(appDir.resolve(folder).toString(), Integer.MAX_VALUE);
  }

  /** The jar, compiled now unless the sources are as they were. */
  Path jar(Runnable meanwhile) throws IOException {
    if (allSources().isEmpty()) {
      throw new SetupException(
          "There is no application in "
              + appDir
              + ": it has no Java or SQL files under src/main/java. Name the application's folder with --smv-app-dir, or its jar with --app-jar.");
    }
    Path jar = Application.workDir(appDir).resolve("app-" + stamp() + ".jar");
    if (!Files.exists(jar)) {
      Map<String, ByteArrayOutputStream> classes = compileWhileBeamLoads(meanwhile);
      Storage.replace(jar.toString(), out -> pack(classes, out));
      Storage.delete(
          Storage.list(jar.resolveSibling("").toString()).stream()
              .filter(file -> file.name().matches("app-\\p{XDigit}{32}\\.jar"))
              .sorted(Comparator.comparingLong(DataFile::modified).reversed())
              .skip(JARS_KEPT)
              .map(DataFile::path)
              .toList());
    }
    return jar;
  }

  private String stamp() throws IOException {
    Map<String, String> facts = new HashMap<>();
    for (DataFile file : allSources()) {
      facts.put("source " + file.name(), Hashes.of(Files.readAllBytes(Path.of(file.path()))));
    }
    for (DataFile file : resources) {
      facts.put("resource " + file.name(), Hashes.of(Files.readAllBytes(Path.of(file.path()))));
    }
    for (String entry : classPath()) {
      facts.put(entry, new File(entry).length() + " " + new File(entry).lastModified());
    }
    return Hashes.of(facts);
  }

  /**
   * The launcher names the jars without Spark's, whose mere opening would slow every compilation.
   */
  private List<String> classPath() {
    String sdk = System.getProperty("smv.compile.classpath", System.getProperty("java.class.path"));
    return Stream.concat(
            Stream.of(sdk.split(File.pathSeparator, -1)), libraries.stream().map(Path::toString))
        .toList();
  }

  /** A job is likely to follow, and Beam can find its plug-ins while javac compiles. */
  private Map<String, ByteArrayOutputStream> compileWhileBeamLoads(Runnable meanwhile)
      throws IOException {
    // Beam looks only once, and would miss those that the application brings.
    if (!libraries.isEmpty()
        || resources.stream().anyMatch(file -> file.name().startsWith("META-INF/services/"))) {
      return compile();
    }
    CompletableFuture<Void> beam =
        CompletableFuture.runAsync(
            () -> {
              BeamOptions.startUnregistered();
              meanwhile.run();
            },
            task -> new Thread(task, "smv-load-beam").start());
    try {
      return compile();
    } finally {
      beam.join();
    }
  }

  private Map<String, ByteArrayOutputStream> compile() throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new SetupException(
          "Cannot compile "
              + appDir
              + ": this Java has no compiler. Use a JDK, or pass --app-jar.");
    }
    List<String> options =
        new ArrayList<>(
            List.of(
                "-g",
                "-parameters",
                "-nowarn",
                "-implicit:none",
                "-classpath",
                String.join(File.pathSeparator, classPath())));
    if (Runtime.version().feature() > 17) {
      options.addAll(List.of("--release", "17"));
    }
    options.addAll(
        libraries.isEmpty()
            ? List.of("-proc:none")
            : List.of(
                "-processorpath",
                libraries.stream().map(Path::toString).collect(joining(File.pathSeparator))));
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    try (StandardJavaFileManager files =
        javac.getStandardFileManager(diagnostics, Locale.ROOT, UTF_8)) {
      InMemory output = new InMemory(files);
      List<JavaFileObject> units = new ArrayList<>();
      files
          .getJavaFileObjectsFromStrings(sources.stream().map(DataFile::path).toList())
          .forEach(units::add);
      SqlFileSources.of(allSources())
          .forEach(
              (name, source) ->
                  units.add(
                      new SimpleJavaFileObject(
                          URI.create("memory:/" + name), JavaFileObject.Kind.SOURCE) {
                        @Override
                        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                          return source;
                        }
                      }));
      boolean compiled =
          javac.getTask(Writer.nullWriter(), output, diagnostics, options, null, units).call();
      List<String> errors =
          diagnostics.getDiagnostics().stream()
              .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
              .limit(ERRORS_SHOWN)
              .map(Object::toString)
              .toList();
      if (!compiled || !errors.isEmpty()) {
        throw new SetupException("Cannot compile the application:\n" + String.join("\n", errors));
      }
      return output.written;
    }
  }

  private void pack(Map<String, ByteArrayOutputStream> classes, OutputStream out)
      throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (Map.Entry<String, ByteArrayOutputStream> entry : classes.entrySet()) {
      zip.putNextEntry(new ZipEntry(entry.getKey()));
      entry.getValue().writeTo(zip);
    }
    for (DataFile resource : resources) {
      zip.putNextEntry(new ZipEntry(resource.name()));
      Files.copy(Path.of(resource.path()), zip);
    }
    zip.finish();
  }

  /** Keeps classes, and the sources that annotation processors generate, off the disk. */
  private static final class InMemory extends ForwardingJavaFileManager<JavaFileManager> {
    final Map<String, ByteArrayOutputStream> written = new TreeMap<>();

    InMemory(JavaFileManager files) {
      super(files);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
      String name = className.replace('.', '/') + kind.extension;
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      if (kind == JavaFileObject.Kind.CLASS) {
        written.put(name, content);
      }
      return new SimpleJavaFileObject(URI.create("memory:/" + name), kind) {
        @Override
        public OutputStream openOutputStream() {
          return content;
        }

        @Override
        public Writer openWriter() {
          return new OutputStreamWriter(content, UTF_8);
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
          return content.toString(UTF_8);
        }
      };
    }
  }
}
