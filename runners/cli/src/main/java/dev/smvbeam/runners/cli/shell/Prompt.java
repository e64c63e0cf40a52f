package dev.smvbeam.runners.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The shell on a terminal: line editing, history, completion and Ctrl-C. */
final class Prompt {
  private final Workspace space;
  private final Evaluator evaluator;

  Prompt(Workspace space, Evaluator evaluator) {
    this.space = space;
    this.evaluator = evaluator;
  }

  void run() throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).provider("exec").encoding(UTF_8).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> evaluator.work.interrupt());
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .parser(this::parse)
              .completer((unused, line, candidates) -> complete(line, candidates))
              .variable(
                  LineReader.HISTORY_FILE,
                  Path.of(System.getProperty("user.home"), ".smv", "shell-history"))
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "...> ")
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.INSERT_TAB, true)
              .build();
      space.console.say(
          "Type Java, with the SDK imported, or a SQL query that ends with a semicolon. help() lists the functions; Ctrl-D leaves.");
      for (String text = read(reader); !Repl.isExit(text); text = read(reader)) {
        int unused = evaluator.evaluate(Repl.withoutSlash(text));
      }
    }
  }

  private static String read(LineReader reader) {
    try {
      return reader.readLine("smv> ");
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return "/exit";
    }
  }

  private ParsedLine parse(String line, int cursor, Parser.ParseContext context) {
    if (context == Parser.ParseContext.ACCEPT_LINE
        && !line.matches("\\s*/\\w+\\s*")
        && (SqlText.isQuery(line)
            ? !SqlText.isEnded(line) && !line.matches("(?s).*\\n\\s*")
            : evaluator.needsMore(line))) {
      throw new EOFError(-1, -1, "incomplete");
    }
    int start = cursor;
    while (start > 0 && Character.isJavaIdentifierPart(line.charAt(start - 1))) {
      start--;
    }
    return new NameBeforeCursor(line, cursor, line.substring(start, cursor));
  }

  private void complete(ParsedLine line, List<Candidate> candidates) {
    String before = line.line().substring(0, line.cursor());
    boolean isInString = before.chars().filter(c -> c == '"').count() % 2 == 1;
    Stream<String> names =
        isInString
            ? space.code.datasetNames().stream()
            : evaluator
                .analysis()
                .completionSuggestions(line.line(), line.cursor(), new int[1])
                .stream()
                .map(SourceCodeAnalysis.Suggestion::continuation);
    names
        .distinct()
        .forEach(name -> candidates.add(new Candidate(name, name, null, null, null, null, false)));
  }

  private record NameBeforeCursor(String line, int cursor, String word)
      implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }
}
