package dev.smvbeam.runners.cli.shell;

import dev.smvbeam.runners.cli.internal.JavaText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells SQL at the prompt from Java, and where a query ends. */
final class SqlText {
  /** {@code select("a")} is a verb, and {@code with = 1} an assignment. */
  private static final Pattern START =
      Pattern.compile(
          "(?is)\\s*(explain\\s+)?(?:select|with)(?:\\s+(?![=.\\s]|\\(\\s*(?:\"|col\\())|\\s*$|\\*).*");

  private static final Pattern OPEN_END =
      Pattern.compile(
          "(?is).*([,(=<>+/]|\\b(select|with|as|from|join|on|where|and|or|by|union|all|having))\\s*");
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?is)(\\s+\\S|--|[(),]|(from|where|join|left|right|full|inner|cross|lateral|on|and|or|group|having|window|qualify|order|limit|union|intersect|except)(\\s|$)).*");

  private SqlText() {}

  static boolean isQuery(String text) {
    return START.matcher(text).matches();
  }

  /** A semicolon or an empty line ends a query. */
  static boolean isEnded(String text) {
    return text.stripTrailing().endsWith(";") || text.matches("(?s).*\\n[ \\t]*\\n");
  }

  /** For a script, where semicolons are optional. */
  static boolean goesOn(String text, String nextLine) {
    return !isEnded(text)
        && (OPEN_END.matcher(text).matches()
            || CLAUSE.matcher(nextLine).matches()
            || text.chars().filter(c -> c == '(').count()
                > text.chars().filter(c -> c == ')').count()
            || (text.stripTrailing().endsWith(")")
                && text.matches("(?is)\\s*with\\b.*")
                && isQuery(nextLine)));
  }

  static String toJava(String text) {
    Matcher query = START.matcher(text);
    boolean explains = query.matches() && query.group(1) != null;
    return "dev.smvbeam.runners.cli.shell.Shell.sql("
        + JavaText.literal(
            text.substring(explains ? query.end(1) : 0).strip().replaceFirst(";$", ""))
        + ")"
        + (explains ? ".explain()" : "");
  }
}
