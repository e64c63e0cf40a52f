package dev.smvbeam.runners.cli.shell;

import dev.smvbeam.runners.cli.internal.JavaText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells SQL at the prompt from Java, and where a query ends. */
final class SqlText {
  /** {@code select("a")} is a verb, {@code with = 1} an assignment, and {@code --i} a decrement. */
  private static final Pattern START =
      Pattern.compile(
          "(?is)\\s*(--(\\s|$)|show\\s+tables\\b|describe\\s+[\\w.]+\\s*(;|$)|(explain\\s+)?(select|with)(\\s+(?![=.\\s]|\\(\\s*(\"|col\\())|\\s*$|\\*)).*");

  private static final Pattern QUOTED_OR_COMMENT =
      Pattern.compile("'[^']*+'|\"[^\"]*+\"|`[^`]*+`|--[^\\n]*+");
  private static final Pattern OPEN_END =
      Pattern.compile(
          "(?is).*([,(=<>+/]|\\b(select|with|as|from|join|on|where|and|or|by|union|all|having))\\s*");
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?is)(\\s+\\S|--|[(),]|(from|where|join|left|right|full|inner|cross|lateral|on|and|or|group|having|window|qualify|order|limit|union|intersect|except)(\\s|$)).*");
  private static final Pattern STATEMENT =
      Pattern.compile(
          "(?is)\\s*(?:(show\\s+tables)\\s*|describe\\s+([\\w.]+)\\s*|(explain\\s)?.*)");
  private static final String SHELL = "dev.smvbeam.runners.cli.shell.Shell.";

  private SqlText() {}

  static boolean isQuery(String text) {
    return START.matcher(text).matches();
  }

  /** Of the same length, with blanks for comments and letters for what is quoted. */
  private static String bare(String text) {
    return QUOTED_OR_COMMENT
        .matcher(text)
        .replaceAll(
            found -> (found.group().startsWith("--") ? " " : "q").repeat(found.group().length()));
  }

  /** Whether there is nothing but comments after the last semicolon. */
  static boolean isEnded(String text) {
    String bare = bare(text);
    return bare.substring(bare.lastIndexOf(';') + 1).isBlank();
  }

  /**
   * For a script, where semicolons are optional. {@code nextLine} is the next that is not blank.
   */
  static boolean goesOn(String text, String nextLine) {
    String bare = bare(text);
    return !isEnded(text)
        && (OPEN_END.matcher(bare).matches()
            || CLAUSE.matcher(nextLine).matches()
            || bare.chars().filter(c -> c == '(').count()
                > bare.chars().filter(c -> c == ')').count()
            || (bare.matches("(?is)\\s*with\\b.*\\)\\s*") && isQuery(nextLine)));
  }

  static String toJava(String text) {
    StringBuilder java = new StringBuilder();
    int start = 0;
    for (String bare : bare(text).split(";", -1)) {
      Matcher statement = STATEMENT.matcher(bare);
      if (!bare.isBlank() && statement.matches()) {
        String query = text.substring(start + Math.max(0, statement.end(3)), start + bare.length());
        java.append(SHELL)
            .append(
                statement.group(1) != null
                    ? "ls()"
                    : statement.group(2) != null
                        ? "sql("
                            + JavaText.literal("select * from " + statement.group(2))
                            + ").schema()"
                        : "sql("
                            + JavaText.literal(query.strip())
                            + ")"
                            + (statement.group(3) != null ? ".explain()" : ""))
            .append(";\n");
      }
      start += bare.length() + 1;
    }
    return java.toString();
  }
}
