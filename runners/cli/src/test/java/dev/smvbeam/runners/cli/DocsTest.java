package dev.smvbeam.runners.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.sdk.internal.file.Storage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's code is code that works. */
class DocsTest {
  private static final Pattern FENCE = Pattern.compile("(?ms)^```(\\w+) ?([^\\n]*)\\n(.*?)^```$");
  private static final Pattern EXAMPLE = Pattern.compile(" --smv-app-dir examples/(\\w+)");

  /** What the manual's fragments take for granted. */
  private static final String PRELUDE =
      """
      var options = org.apache.beam.sdk.options.PipelineOptionsFactory.as(SmvOptions.class)
      options.setSmvAppDir("APP")
      var pipeline = org.apache.beam.sdk.Pipeline.create(options)
      var rows = pipeline.apply(new Accounts()).apply(selectPlus(lit("NY").as("state")))
      var dqm = Dqm.create()
      """;

  @TempDir Path dir;

  /** {@code target} is the file, or the shell, that the block is typed into. */
  private record Block(String language, String target, String text) {}

  private static List<Block> blocksOf(Path page) {
    return FENCE
        .matcher(textOf(page.toString()))
        .results()
        .map(match -> new Block(match.group(1), match.group(2), match.group(3)))
        .toList();
  }

  private static String textOf(String path) {
    return new String(Storage.read(path), UTF_8);
  }

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", " ").strip();
  }

  static Stream<Path> pages() {
    return Stream.concat(
            Stream.of("README.md", "CONTRIBUTING.md").map(Smv.CHECKOUT::resolve),
            Storage.list(Smv.CHECKOUT + "/docs").stream().map(file -> Path.of(file.path())))
        .filter(page -> page.toString().endsWith(".md"));
  }

  private TestApp newShop() {
    Smv.call("init", dir.resolve("shop")).succeeds();
    return new TestApp(dir.resolve("shop"));
  }

  private static Smv.Reply inShell(TestApp app, String script) {
    return app.file("script.jsh", script)
        .smv("shell", "--script", app.dir().resolve("script.jsh"))
        .succeeds();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void aPagePrintsWhatItSays(Path page) {
    TestApp app = newShop();
    String printed = "";
    for (Block block : blocksOf(page)) {
      if (block.target.equals("tested")) {
        printed =
            block
                .text
                .lines()
                .filter(line -> line.matches("(bin/)?smv (?!init|shell).*"))
                .map(line -> run(app, line))
                .collect(joining());
      } else if (block.language.equals("text")) {
        assertThat(squeezed(printed)).contains(block.text.lines().map(DocsTest::squeezed).toList());
      } else if (block.target.equals("shell")) {
        printed = inShell(app, block.text).out();
      } else if (!block.target.isEmpty()) {
        app.file(block.target, block.text);
      }
    }
  }

  /** A line that names an example runs in a copy of that. */
  private String run(TestApp shop, String line) {
    Matcher example = EXAMPLE.matcher(line);
    Path copy = example.find() ? dir.resolve(example.group(1)) : null;
    TestApp app =
        copy == null
            ? shop
            : Files.exists(copy) ? new TestApp(copy) : TestApp.copyOf(example.group(1), copy);
    Object[] arguments =
        Stream.of(example.replaceFirst("").replaceFirst(" *#.*", "").split(" "))
            .skip(1)
            .map(word -> word.startsWith("data/") ? app.dir().resolve(word) : word)
            .toArray();
    Smv.Reply reply =
        line.matches("smv (cat|discover) .*") ? Smv.call(arguments) : app.smv(arguments);
    return reply.exits(line.endsWith("# fails") ? 1 : 0).out() + reply.err();
  }

  static Stream<String> javaBlocks() {
    String examples =
        Storage.list(Smv.CHECKOUT + "/examples", 9).stream()
            .filter(file -> file.name().endsWith(".java"))
            .map(
                file ->
                    squeezed(
                        textOf(file.path())
                            .replaceAll("(?s)@Override\\s+public String description.*?}", "")))
            .collect(joining());
    return pages()
        .flatMap(page -> blocksOf(page).stream())
        .filter(
            block ->
                block.language.equals("java")
                    && block.target.isEmpty()
                    && !examples.contains(squeezed(block.text)))
        .map(Block::text);
  }

  @ParameterizedTest(name = "block {index}")
  @MethodSource("javaBlocks")
  void aJavaBlockRunsInANewApplication(String block) {
    TestApp app = newShop();
    String code;
    if (block.startsWith("@Override")) {
      code = "class Checked extends Accounts {\n" + block + "}\ndf(Checked.class)";
    } else if (block.startsWith("@Test")) {
      code =
          block
              .replaceFirst("(?s)@Test\\s+void (\\w+).*", "$0\n$1()")
              .replace("@Test", "import dev.smvbeam.runners.direct.ModuleTest;");
    } else if (block.contains("class ") || block.contains("df(")) {
      code = block + "df(AmountByZip.class)";
    } else {
      code =
          PRELUDE.replace("APP", app.dir().toString())
              + block
                  .replace("\"out/", "\"" + dir + "/out/")
                  .replace("\"accounts.csv", "\"" + app.dir() + "/data/input/accounts.csv")
              + "pipeline.run().waitUntilFinish()";
    }
    assertThat(inShell(app, code).err()).doesNotContain("cannot be used");
  }

  @Test
  void linksLeadSomewhere() {
    Pattern link = Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)");
    for (Path page : pages().toList()) {
      for (MatchResult match : link.matcher(textOf(page.toString())).results().toList()) {
        Path target =
            match.group(1).isEmpty() ? page : page.resolveSibling(match.group(1)).normalize();
        assertThat(target).as("a link in %s", page).exists();
        if (match.group(2) != null) {
          assertThat(textOf(target.toString()).replace("'", ""))
              .as("a link in %s", page)
              .containsPattern("(?im)^#+ " + match.group(2).replace("-", "\\W+") + "$");
        }
      }
    }
  }
}
