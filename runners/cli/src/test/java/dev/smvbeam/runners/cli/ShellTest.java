package dev.smvbeam.runners.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
  @TempDir Path dir;

  private TestApp shop() {
    return TestApp.in(dir)
        .input(
            "Raw",
            "k:String;n:Long",
            "k,n\na,1\na,2\nb,4\nb,oops\n",
            "public Dqm dqm() { return Dqm.create().withPolicy(Policy.failParserCount(2)); }")
        .module("Sums", "Raw", "rows.apply(groupBy(\"k\").agg(sum(\"n\").as(\"n\")))", "");
  }

  private static Smv.Reply piped(TestApp app, String commands, Object... flags) {
    InputStream keyboard = System.in;
    System.setIn(new ByteArrayInputStream(commands.getBytes(UTF_8)));
    try {
      return app.smv(Stream.concat(Stream.of("shell"), Stream.of(flags)).toArray());
    } finally {
      System.setIn(keyboard);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "spark"})
  void anEditIsUsedByTheNextCommand(String runner) {
    String commands =
        """
        var source = Path.of("%s/src/main/java/shop/Sums.java")
        void edit(String from, String to) throws Exception {
          Files.writeString(source, Files.readString(source).replace(from, to));
        }
        class Twice extends SmvModule {
          public List<Class<? extends SmvDataset>> requiresDS() { return List.of(Sums.class); }
          public PCollection<Row> expand(Inputs in) {
            return in.get(Sums.class).apply(groupBy().agg(sum(fn("Long", row -> 2 * row.getInt64("n"))).as("twice")));
          }
        }
        var before = df("Sums")
        df("Twice").peek()
        edit("sum(\\"n\\")", "sum(fn(\\"Long\\", row -> 10 * row.getInt64(\\"n\\")))")
        df(Sums.class)
        df("Twice").peek()
        edit("10 *", "10 * missing *")
        df("Sums")
        edit("10 * missing *", "100 *")
        before
          .apply(df("Sums"), right -> joinByKey(right, "k"))
          .apply(where(fn("Boolean", row -> row.getString("k").equals("b"))))
        """
            .formatted(dir);
    Smv.Reply reply =
        piped(shop(), commands, "--runner", runner)
            .exits(2, "Cannot compile the application", "Reloaded");
    assertThat(reply.out())
        .isEqualToIgnoringWhitespace(
            "twice: Long = 14  k n - -- a 30 b 40  twice: Long = 140  k n _n - - --- b 4 400");
  }

  @Test
  void exploresFilesAndDatasets() {
    TestApp app =
        shop()
            .file("data/a.xml", "<r><b><t>x</t></b><b><t>y</t></b></r>")
            .file("data/w.txt", "ab12\n")
            .file("data/w.schema", "s: String # $2\nn: Integer # $2\n");
    Smv.Reply reply =
        piped(
            app,
            """
            quickRun("Sums").count()
            getRunInfo("Sums").size()
            df("Sums").schema()
            df("Raw").rejects().apply(select("line", "record"))
            var raw = openCsv("input/Raw.csv").as("File")
            raw.rejects().count()
            sql("select f.n + s.n as n from File f join sums s on f.k = s.k where f.n = 4")
            raw.edd("n")
            df("Sums").saveAsCsvWithSchema("out/result.csv")
            openCsv("out/result.csv").count() + openXml("a.xml").count() + openFrl("w.txt", "w.schema").count()
            class Mine extends SmvCsvFile { public String path() { return "Raw.csv"; } }
            df(new Mine())
            rejects("Mine").count()
            df("Sumz")
            raw.apply(select("m"))
            int n = "text"
            System.out.println(dshash("Sums").equals(getRunInfo("Sums").get("shop.Sums").get("_verHex")))
            descendants("Raw")
            """);
    reply.exits(
        1,
        "shell.Mine failed its checks",
        "rejects(\"Mine\")",
        "Did you mean",
        "incompatible types",
        "could not be parsed");
    assertThat(reply.out().replaceAll("[ -]+", " "))
        .containsSubsequence(
            "2\n0\n",
            "k: String\nn: Long",
            "5 b,oops\n1\n",
            "8\n",
            "n Max 4",
            "\n5\n1\ntrue\n(O) shop.Sums\n");
    assertThat(app.read("data/out/result.csv").lines())
        .containsExactlyInAnyOrder("\"k\",\"n\"", "\"a\",3", "\"b\",4");
  }

  @Test
  void takesSqlAndExplains() {
    Smv.Reply reply =
        piped(
                shop(),
"""
select max(n) + 1000 as most from Sums
with big as (
  select * from Raw where n > 1
)
select sum(n) + 2000 as total
from big
where k <> '";\\';
-- A comment; with a semicolon.
select count(*) + 2500 as n

from Sums; select 2600 as n; -- the end
show tables;
describe Sums
var values = 3000
values + 1
df("Sums").apply(select("k")).count()
explain select k from Sums where n > 3
explain("Sums")
lineage("Sums.n")
""")
            .succeeds();
    assertThat(reply.out())
        .containsSubsequence(
            "1004",
            "2006",
            "2502",
            "2600",
            "(I) shop.Raw",
            "n: Long",
            "3001",
            "As it will run",
            "Filter n > 3",
            "Scan shop.Sums",
            "As it will run",
            "Scan shop.Raw",
            "shop.Sums.n = sum(n)");
  }

  @Test
  void aScriptNeedsNoApplicationAndStopsAtItsFirstError() {
    TestApp folder =
        new TestApp(dir)
            .file("a.csv", "n\n1\n2\n")
            .file("s.jsh", "// rows\nopenCsv(\"a.csv\").count()\nopenCsv(\"b.csv\")\n3\n");
    Smv.Reply reply = folder.smv("shell", "--script", dir.resolve("s.jsh"), "--data-dir", dir);
    assertThat(reply.exits(2, "b.csv", "stopped at line 3").out()).isEqualTo("2\n");
  }
}
