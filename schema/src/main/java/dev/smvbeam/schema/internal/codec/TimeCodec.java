package dev.smvbeam.schema.internal.codec;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.schema.internal.DatePattern;
import dev.smvbeam.schema.internal.Digits;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Type;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Date and Timestamp. ISO text under the default pattern takes a short cut. */
final class TimeCodec extends CellCodec {
  private static final List<String> DEFAULT_TIMESTAMP_FORMS =
      List.of(
          "yyyy-MM-dd HH:mm:ss.S",
          "yyyy-MM-dd HH:mm:ss",
          "yyyy-MM-dd'T'HH:mm:ss.S",
          "yyyy-MM-dd'T'HH:mm:ss",
          "yyyyMMdd");
  private static final int DATE_LENGTH = 10;
  private static final int SECONDS_LENGTH = 19;
  private static final int FIRST_YEAR = 1900;

  /** The epoch day on which each month of two centuries starts. Other years take the long way. */
  private static final int[] MONTH_STARTS =
      IntStream.rangeClosed(0, 200 * 12)
          .map(month -> (int) LocalDate.of(FIRST_YEAR + month / 12, month % 12 + 1, 1).toEpochDay())
          .toArray();

  private final boolean dateOnly;
  private final boolean isDefault;
  private final boolean rollOver;
  private final List<DatePattern> patterns;
  private final BadCell wrongShape;
  private final BadCell impossible;
  private final boolean lacksPattern;

  /** Made on first need, since most files need none. */
  private @Nullable UnambiguousTimes otherSpellings;

  TimeCodec(Type type, FileAttributes attributes) {
    super(attributes, true);
    dateOnly = type.kind() == Type.Kind.DATE;
    isDefault = type.format().isEmpty();
    lacksPattern = type.lacksPattern();
    rollOver = attributes.lenientDates;
    List<String> defaults = dateOnly ? List.of(Type.DEFAULT_DATE_PATTERN) : DEFAULT_TIMESTAMP_FORMS;
    List<String> forms = isDefault ? defaults : List.of(type.format());
    patterns = forms.stream().map(DatePattern::compile).toList();
    String noun = dateOnly ? "date" : "timestamp";
    String shown = forms.get(forms.size() > 1 ? 1 : 0);
    wrongShape = new BadCell("is not a " + noun + " written as " + shown);
    impossible = new BadCell("is not a " + noun + " that exists, read as " + shown);
  }

  @Override
  Object blank() {
    return wrongShape;
  }

  @Override
  Object parse(byte[] text, int from, int to) {
    int length = to - from;
    if (!isDefault || (dateOnly ? length != DATE_LENGTH : length < SECONDS_LENGTH)) {
      return byPattern(text, from, to);
    }
    int century = Digits.two(text, from);
    int yearOfCentury = Digits.two(text, from + 2);
    int year = century * 100 + yearOfCentury;
    int month = Digits.two(text, from + 5);
    int day = Digits.two(text, from + 8);
    int place = (year - FIRST_YEAR) * 12 + month - 1;
    if ((yearOfCentury | place) < 0
        || place + 1 >= MONTH_STARTS.length
        || month < 1
        || month > 12
        || text[from + 4] != '-'
        || text[from + 7] != '-'
        || day < 1
        || day > MONTH_STARTS[place + 1] - MONTH_STARTS[place]) {
      return byPattern(text, from, to);
    }
    long epochDay = MONTH_STARTS[place] + day - 1L;
    if (dateOnly) {
      whole = epochDay;
      return WHOLE;
    }
    int hour = Digits.two(text, from + 11);
    int minute = Digits.two(text, from + 14);
    int second = Digits.two(text, from + 17);
    int nano = length == SECONDS_LENGTH ? 0 : nanosOf(text, from + SECONDS_LENGTH, to);
    if ((hour | minute | second | nano) < 0
        || hour > 23
        || minute > 59
        || second > 59
        || (text[from + 10] != ' ' && text[from + 10] != 'T')
        || text[from + 13] != ':'
        || text[from + 16] != ':') {
      return byPattern(text, from, to);
    }
    if (nano % 1000 != 0) {
      return LocalDateTime.of(year, month, day, hour, minute, second, nano);
    }
    whole = (epochDay * 86_400 + (hour * 60L + minute) * 60 + second) * 1_000_000 + nano / 1000;
    return WHOLE;
  }

  @Override
  Object box(byte[] text) {
    return dateOnly
        ? LocalDate.ofEpochDay(whole)
        : LocalDate.EPOCH.atStartOfDay().plus(whole, ChronoUnit.MICROS);
  }

  /** The nanoseconds in a point and one to nine digits, or -1. */
  private static int nanosOf(byte[] text, int point, int to) {
    int digits = to - point - 1;
    if (text[point] != '.' || digits < 1 || digits > 9) {
      return -1;
    }
    int value = 0;
    for (int i = point + 1; i < to; i++) {
      if (!Digits.isDigit(text[i])) {
        return -1;
      }
      value = value * 10 + text[i] - '0';
    }
    return value * (int) Digits.POWERS[9 - digits];
  }

  private Object byPattern(byte[] text, int from, int to) {
    for (DatePattern pattern : patterns) {
      if (pattern.match(text, from, to)) {
        LocalDateTime time = pattern.resolve(rollOver);
        if (time == null) {
          return impossible;
        }
        if (time.getNano() % 1000 != 0 && !dateOnly) {
          return time;
        }
        whole =
            dateOnly
                ? time.toLocalDate().toEpochDay()
                : time.toEpochSecond(ZoneOffset.UTC) * 1_000_000 + time.getNano() / 1000;
        return WHOLE;
      }
    }
    if (!lacksPattern) {
      return wrongShape;
    }
    otherSpellings = otherSpellings != null ? otherSpellings : new UnambiguousTimes(dateOnly);
    return requireNonNullElse(otherSpellings.read(text, from, to), wrongShape);
  }
}
