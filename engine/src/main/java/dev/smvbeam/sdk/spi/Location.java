package dev.smvbeam.sdk.spi;

import dev.smvbeam.sdk.internal.file.Secrets;
import org.jspecify.annotations.Nullable;

/**
 * Where an input or an output lies outside the application.
 *
 * @param url a file or a folder, or the server of a table; it holds no password
 * @param table null for files
 */
public record Location(String url, @Nullable String table) {
  public static Location ofFiles(String path) {
    return new Location(Secrets.mask(path), null);
  }
}
