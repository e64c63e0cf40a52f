package dev.smvbeam.runners.cli.internal;

import java.util.HexFormat;

/** Writes users' text into Java source, where it must stay text. */
public final class JavaText {
  private JavaText() {}

  /**
   * A string literal. What cannot be seen, such as a mark that turns the direction of writing, is
   * escaped too.
   */
  public static String literal(String text) {
    StringBuilder source = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      boolean isUnseen =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.SURROGATE
              || (Character.isSpaceChar(c) && c != ' ');
      source.append(
          switch (c) {
            case '"' -> "\\\"";
            case '\\' -> "\\\\";
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> isUnseen ? "\\u" + HexFormat.of().toHexDigits(c) : String.valueOf(c);
          });
    }
    return source.append('"').toString();
  }
}
