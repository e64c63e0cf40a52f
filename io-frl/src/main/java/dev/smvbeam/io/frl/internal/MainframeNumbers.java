package dev.smvbeam.io.frl.internal;

import dev.smvbeam.schema.internal.Digits;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Usage;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads zoned, packed, binary and implied-point numbers as plain text for a codec. An instance
 * serves one thread.
 */
final class MainframeNumbers {
  /**
   * The last digit of a signed number as ASCII files have it: those of IBM, and then the negative
   * ones of Micro Focus.
   */
  private static final String OVERPUNCHED = "{ABCDEFGHI}JKLMNOPQRpqrstuvwxy";

  private static final Pattern IMPLIED = Pattern.compile(" *(?:([-+]?) *(\\d+)|(\\d+)([-+])) *");
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Charset charset;
  private final boolean isEbcdic;
  private final char decimalMark;
  private final List<String> nullTexts;

  /** Why the latest bytes were no number. */
  String failure = "";

  MainframeNumbers(Encoding encoding, FileAttributes attributes) {
    charset = encoding.charset();
    isEbcdic = encoding.isEbcdic();
    decimalMark = attributes.decimalMark;
    nullTexts = attributes.nullTexts;
  }

  static String hex(byte[] bytes, int from, int to) {
    return HEX.formatHex(bytes, from, to);
  }

  /** Empty for a blank cell, and null for a bad one. */
  @Nullable String read(Field column, byte[] cell) {
    Usage usage = column.usage();
    String text =
        usage == Usage.BINARY || usage == Usage.BINARY_UNSIGNED ? "0" : new String(cell, charset);
    if (text.chars().allMatch(c -> c == ' ')
        || (!usage.isBinary() && nullTexts.contains(text.strip()))) {
      return "";
    }
    String digits =
        cell.length < column.width() && usage != Usage.IMPLIED && text.length() < column.width()
            ? bad("are too few")
            : switch (usage) {
              case BINARY -> new BigInteger(cell).toString();
              case BINARY_UNSIGNED -> new BigInteger(1, cell).toString();
              case PACKED -> packed(cell);
              case ZONED ->
                  isEbcdic ? zoned(cell, cell.length - 1) : overpunched(text, text.length() - 1);
              case ZONED_LEADING -> isEbcdic ? zoned(cell, 0) : overpunched(text, 0);
              case IMPLIED, TEXT -> implied(text);
            };
    if (digits == null) {
      failure =
          "the bytes "
              + hex(cell, 0, cell.length)
              + (usage.isBinary() || text.contains("\uFFFD")
                  ? ""
                  : " (" + Messages.quote(text) + ")")
              + " "
              + failure
              + " for "
              + (usage == Usage.IMPLIED ? "an implied-point" : "a " + usage.word())
              + " number";
      return null;
    }
    return column.type().scale() == 0
        ? digits
        : new BigDecimal(new BigInteger(digits), column.type().scale())
            .toPlainString()
            .replace('.', decimalMark);
  }

  private @Nullable String packed(byte[] cell) {
    StringBuilder digits = new StringBuilder();
    for (int half = 0; half < 2 * cell.length - 1; half++) {
      int digit = (cell[half / 2] >> (half % 2 == 0 ? 4 : 0)) & 0xF;
      if (digit > 9) {
        return bad("have a bad digit");
      }
      digits.append(digit);
    }
    return signed(digits, cell[cell.length - 1] & 0xF);
  }

  private @Nullable String zoned(byte[] cell, int signAt) {
    StringBuilder digits = new StringBuilder();
    for (int at = 0; at < cell.length; at++) {
      if ((cell[at] & 0xF) > 9 || (at != signAt && (cell[at] & 0xF0) != 0xF0)) {
        return bad("have a bad digit");
      }
      digits.append(cell[at] & 0xF);
    }
    return signed(digits, (cell[signAt] >> 4) & 0xF);
  }

  /** B and D are minus; A, C, E and F are plus. */
  private @Nullable String signed(StringBuilder digits, int sign) {
    return sign < 0xA ? bad("have a bad sign") : (sign == 0xB || sign == 0xD ? "-" : "") + digits;
  }

  private @Nullable String overpunched(String text, int signAt) {
    char[] digits = text.toCharArray();
    int punch = OVERPUNCHED.indexOf(digits[signAt]);
    if (punch < 0 && !Digits.isDigit(digits[signAt])) {
      return bad("have a bad sign");
    }
    digits[signAt] = punch < 0 ? digits[signAt] : (char) ('0' + punch % 10);
    String plain = new String(digits);
    return plain.chars().allMatch(Digits::isDigit)
        ? (punch >= 10 ? "-" : "") + plain
        : bad("have a bad digit");
  }

  private @Nullable String implied(String text) {
    Matcher parts = IMPLIED.matcher(text);
    return !parts.matches()
        ? bad("have a bad digit or sign")
        : parts.group(2) != null
            ? parts.group(1) + parts.group(2)
            : parts.group(4) + parts.group(3);
  }

  private @Nullable String bad(String problem) {
    failure = problem;
    return null;
  }
}
