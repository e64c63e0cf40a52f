package dev.smvbeam.runners.core.internal.app;

import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.file.Hashes;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A loaded application. Until it is closed, its classes are those of the thread that loaded it. */
public final class Application implements AutoCloseable {
  private final ClassLoader earlierLoader = Thread.currentThread().getContextClassLoader();
  private final Settings settings;
  private final AppCode code;
  private final Graph graph;

  private Application(Settings settings, AppCode code) {
    this.settings = settings;
    this.code = code;
    Thread.currentThread().setContextClassLoader(code.loader());
    try {
      graph = new Graph(code, settings);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public static Application load(Settings settings, @Nullable Path prebuilt, List<Path> moreJars) {
    return load(settings, prebuilt, moreJars, () -> {});
  }

  /**
   * Without a {@code prebuilt} jar, compiles the sources if they changed, and may then run {@code
   * meanwhile} on another thread.
   */
  public static Application load(
      Settings settings, @Nullable Path prebuilt, List<Path> moreJars, Runnable meanwhile) {
    Path appDir = settings.appDir();
    List<Path> libraries =
        Stream.concat(
                Storage.list(appDir.resolve("lib").toString()).stream()
                    .filter(file -> file.name().matches("[^.].*\\.jar"))
                    .map(file -> Path.of(file.path())),
                moreJars.stream().map(Path::toAbsolutePath))
            .toList();
    try {
      Path jar = prebuilt != null ? prebuilt : new AppCompiler(appDir, libraries).jar(meanwhile);
      return new Application(
          settings, new AppCode(Stream.concat(Stream.of(jar), libraries.stream()).toList(), null));
    } catch (IOException e) {
      throw Storage.failure("load", appDir.toString(), e);
    }
  }

  /**
   * An application whose classes this thread can already load; {@code jars} are only fingerprinted.
   */
  public static Application onClassPath(Settings settings, List<Path> jars) {
    try {
      return new Application(
          settings, new AppCode(jars, Thread.currentThread().getContextClassLoader()));
    } catch (IOException e) {
      throw Storage.failure("load", jars.get(0).toString(), e);
    }
  }

  /** Where compiled code and logs go. Nothing in it needs keeping. */
  public static Path workDir(Path appDir) {
    return Files.isWritable(appDir)
        ? appDir.resolve(".smv")
        : Path.of(System.getProperty("user.home"), ".smv", "work", Hashes.of(appDir.toString()));
  }

  public Settings settings() {
    return settings;
  }

  public AppCode code() {
    return code;
  }

  public Graph graph() {
    return graph;
  }

  @Override
  public void close() {
    Thread.currentThread().setContextClassLoader(earlierLoader);
    Abandoned.close(code);
  }
}
