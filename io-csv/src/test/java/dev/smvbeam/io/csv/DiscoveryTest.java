package dev.smvbeam.io.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.smvbeam.schema.DiscoveredSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DiscoveryTest {
  @TempDir Path dir;

  private DiscoveredSchema discover(byte[] data) throws IOException {
    return SmvCsvIO.discoverSchema(Files.write(dir.resolve("data.csv"), data).toString());
  }

  /**
   * The data, with ~ for a line end; what the schema must hold; and a part of the notices, if there
   * are any.
   */
  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of(
            "id,code,zip~1,007,10001~2,120,94110", "id: Integer; code: String; zip: String", ""),
        Arguments.of(
            "a,b,c~3000000000,12345678901234567890,0.1234567890123456789~1,1,1",
            "a: Long; b: Decimal[38,0]; c: Decimal[38,19]",
            ""),
        Arguments.of("a,b~9007199254740993,1.5e3~0.5,NaN", "a: Decimal[38,1]; b: Double", ""),
        Arguments.of("a,b,c~true,yes,F~FALSE,no,F", "a: Boolean; b: Boolean; c: String", ""),
        Arguments.of(
            "a,b,c~13/04/2020,20200413,2020-04-13T10:00:00~03/04/2020,20200403,2020-04-13 10:00:00.5",
            "a: Date[dd/MM/yyyy]; b: Date[yyyyMMdd]; c: Timestamp[yyyy-MM-dd HH",
            ""),
        Arguments.of(
            "n,day~1,03/04/2020~2,05/06/2020",
            "day: String",
            "either \"day: Date[MM/dd/yyyy]\" or \"day: Date[dd/MM/yyyy]\""),
        Arguments.of(
            "a;b~1,5;x~1.002,25;y",
            "@delimiter = semicolon; @decimal-mark = ,; @grouping-mark = .; a: Double",
            "Numbers are read with"),
        Arguments.of("n;a~1;1,234~2;5,678", "a: String", "does not settle"),
        Arguments.of("a\tb~NA\t1~2\tNA", "@delimiter = \\t; @null = NA; a: Integer", ""),
        Arguments.of("a|b~'x|y'|1~'z'|2", "@delimiter = |; @quote-char = '; b: Integer", ""),
        Arguments.of(
            "x,1~y,2~z,3", "@has-header = false; f1: String; f2: Integer", "looks like data"),
        Arguments.of("land,2019,2020~DE,5,6~FR,7,8", "@has-header = true; 2019: Integer", ""),
        Arguments.of(
            "Report, May 2024~~a,b~x,1~y,2", "@skip-lines = 2; b: Integer", "skipped as a title"),
        Arguments.of("a,b,c~1,2~3,4~5,6,7", "@pad-short-lines = true; c: Integer", "2 of 3 lines"),
        Arguments.of("a,b~1,2~3,4,5~\"6,7~8,9", "a: Integer; b: Integer", "Line 3"),
        Arguments.of("name,mass~,kg~a,1~b,2", "mass: Integer", "row of units"),
        Arguments.of("id,mass~1,1~2,2~Total,3", "id: Integer", "row of totals"),
        Arguments.of("n,m~1,1~2,2~3,3~x,4~4,5~5,6", "n: String", "because of values such as \"x\""),
        Arguments.of(
            "a b,a_b,A_B,,größe~1,2,3,4,5",
            "a_b_2: Integer; a_b: Integer; A_B_3: Integer; f4: Integer; größe: Integer",
            ""),
        Arguments.of("n,price~1,$1.50~2,($0.25)", "price: Decimal[38,2,$]", "price"),
        Arguments.of("n,rate~1,12.5%~2,0", "rate: Decimal[38,4,%]", "rate"),
        Arguments.of("n,price~1,$1.50~2,€2.00", "price: String", "€"),
        Arguments.of("n,phone~1,(212)~2,(415)", "phone: String", ""),
        Arguments.of("id sku~1 \"dried fig\"~2 plum", "@delimiter = space; id: Integer", "Spaces"),
        Arguments.of("id   qty~ 1    40~22     5", "@delimiter = spaces; qty: Integer", "Spaces"),
        Arguments.of(
            "full name~Ann Lee~Bo Chan",
            "@delimiter = ,; full_name: String",
            "all columns are text"),
        Arguments.of("a^|^b~1^|^x|y", "@delimiter = ^|^; b: String", ""),
        Arguments.of(
            "sales,,cost,~net,gross,net,gross~1,2,3,4~5,6,7,8",
            "@header-lines = 2; sales_gross: Integer; cost_net: Integer",
            "2 lines"),
        Arguments.of(
            "Stock report,May 2024~id,qty~1,2~3,4~5,6",
            "@skip-lines = 1; qty: Integer",
            "skipped as a title"),
        Arguments.of(
            "id,qty~1,2~3,4~~sku,price,day~x,1.5,2024-01-01~y,2,2024-01-02",
            "id: Integer; qty: Integer",
            "Line 5 (\"sku,price,day\") looks like the header of a second table"),
        Arguments.of("name,score~Ann,off~Bob,31~Cy,40~Di,3", "name: String; score: String", "off"),
        Arguments.of("s,lead~blank,TBD~a,1~b,2~c,3", "lead: String", "TBD"),
        Arguments.of(
            "Account,A17~Currency,EUR~~day,amount~x,1~y,2~z,3",
            "@skip-lines = 3; amount: Integer",
            "title"),
        Arguments.of(
            "# export~order,qty~#1001,2~1002,3", "@skip-lines = 1; order: String", "title"),
        Arguments.of("name,city~Ann,Rome~Bob,Oslo~~item,colour~pen,red", "city: String", "Line 5"),
        Arguments.of("tag,n~#fig,1~#plum,2", "tag: String; n: Integer", ""),
        Arguments.of("n,clause~1,1.1~2,1.9~3,1.10", "clause: Double", "1.1 and 1.10 the same"),
        Arguments.of("n,day~1,45425", "day: Integer", "count of days"),
        Arguments.of("name~Smith, J~Doe~Roe", "name: String", "all columns are text"),
        Arguments.of("a, b~1, x", "@trim = true", ""));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void findsTheSchemaAndMarksWhatIsOpen(String data, String lines, String notice)
      throws IOException {
    DiscoveredSchema found = discover(data.replace('~', '\n').getBytes(UTF_8));
    assertThat("\n" + found.schema())
        .contains(Stream.of(lines.split("; ", -1)).map(line -> "\n" + line).toList());
    if (notice.isEmpty()) {
      assertThat(found.notices()).isEmpty();
    } else {
      assertThat(found.notices())
          .anySatisfy(text -> assertThat(text).contains(notice))
          .allSatisfy(text -> assertThat(found.toString()).contains("# " + text));
    }
  }

  @Test
  void guessesOnlyAWesternEncodingAndSaysSo() throws IOException {
    DiscoveredSchema western = discover("n,town\n1,Köln\n".getBytes(ISO_8859_1));
    assertThat(western.schema().attributes()).containsEntry("encoding", "windows-1252");
    assertThat(western.notices()).singleElement().asString().contains("not UTF-8");
    assertThatThrownBy(() -> discover("n,town\n1,Москва\n".getBytes("windows-1251")))
        .hasMessageContaining("--encoding");
  }

  @Test
  void looksOnlyAtTheSample() throws IOException {
    assertThat(discover("n\n1\n2\n3.5\n".getBytes(UTF_8)).toString()).contains("n: Double");
    assertThat(SmvCsvIO.discoverSchema(dir + "/data.csv", 2).toString()).contains("n: Integer");
  }
}
