package dev.smvbeam.runners.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Writes several jars as one. Of two entries with one name the first stays, except that lists of
 * services are joined.
 */
final class JarMerger {
  private static final String SERVICES = "META-INF/services/";
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "META-INF/(MANIFEST\\.MF|INDEX\\.LIST|[^/]*\\.(SF|RSA|DSA|EC)|versions/.*|smv/.*\\.jar)|module-info\\.class|log4j\\.properties");
  private static final Pattern LEGAL = Pattern.compile("(?i)(META-INF/)?(LICENSE|NOTICE)[^/]*");

  private final ZipArchiveOutputStream out;
  private final Set<String> names = new HashSet<>();
  private final Map<String, Set<String>> services = new TreeMap<>();

  JarMerger(OutputStream file) {
    out = new ZipArchiveOutputStream(file);
    out.setLevel(java.util.zip.Deflater.BEST_SPEED);
  }

  void add(String name, byte[] content) throws IOException {
    if (names.add(name)) {
      out.putArchiveEntry(new ZipArchiveEntry(name));
      out.write(content);
      out.closeArchiveEntry();
    }
  }

  void addJar(Path jar, Relocation relocation) throws IOException {
    try (ZipFile zip = ZipFile.builder().setPath(jar).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String name = entry.getName();
        if (entry.isDirectory() || LEFT_OUT.matcher(name).matches()) {
          continue;
        } else if (name.startsWith(SERVICES)) {
          new String(read(zip, entry), UTF_8)
              .lines()
              .map(line -> relocation.mapDotted(line.strip()))
              .forEach(
                  services.computeIfAbsent(
                          SERVICES + relocation.mapDotted(name.substring(SERVICES.length())),
                          unused -> new LinkedHashSet<>())
                      ::add);
          continue;
        }
        String newName =
            LEGAL.matcher(name).matches()
                ? "META-INF/licenses/" + jar.getFileName() + "/" + name
                : relocation.map(name);
        byte[] rewritten =
            relocation.isNeeded() && name.endsWith(".class")
                ? relocation.rewrite(read(zip, entry))
                : null;
        if (rewritten != null || !newName.equals(name)) {
          add(newName, rewritten != null ? rewritten : read(zip, entry));
        } else if (names.add(name)) {
          // Copied while still compressed, which is most of the speed.
          out.addRawArchiveEntry(entry, zip.getRawInputStream(entry));
        }
      }
    }
  }

  private static byte[] read(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      return in.readAllBytes();
    }
  }

  void finish() throws IOException {
    for (Map.Entry<String, Set<String>> service : services.entrySet()) {
      add(service.getKey(), (String.join("\n", service.getValue()) + "\n").getBytes(UTF_8));
    }
    out.finish();
  }
}
