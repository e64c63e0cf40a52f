package dev.smvbeam.runners.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.schema.internal.Json;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The report's one file. The data is inert JSON, which the page's script only ever shows as text;
 * the page's policy allows that script and no request.
 */
public final class ReportPage {
  private static final String DAGRE = "/META-INF/resources/webjars/dagre/0.8.4/";

  private ReportPage() {}

  public static String of(Map<String, Object> data) {
    String style = Resources.text("report/report.css");
    String script =
        String.join(
            "\n",
            "/* dagre, with graphlib and lodash (all MIT)\n"
                + Resources.text(DAGRE + "LICENSE")
                + "*/",
            Resources.text(DAGRE + "dist/dagre.min.js"),
            Resources.text("report/elements.js"),
            Resources.text("report/details.js"),
            Resources.text("report/runs.js"),
            Resources.text("report/columns.js"),
            Resources.text("report/lineage.js"),
            Resources.text("report/page.js"));
    Map<String, String> parts =
        Map.of(
            "policy",
            "default-src 'none'; img-src data:; style-src "
                + hashOf(style)
                + "; script-src "
                + hashOf(script),
            "style",
            style,
            "script",
            script,
            "data",
            Json.write(data).replace("<", "\\u003c"));
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(Resources.text("report/report.html"))
        .replaceAll(place -> Matcher.quoteReplacement(requireNonNull(parts.get(place.group(1)))));
  }

  /** A browser hashes the text after it has made all line ends alike, which a mailer may change. */
  private static String hashOf(String text) {
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256").digest(text.replace("\r\n", "\n").getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(hash) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
