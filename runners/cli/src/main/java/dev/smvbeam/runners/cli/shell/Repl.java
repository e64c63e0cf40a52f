package dev.smvbeam.runners.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.sdk.internal.file.Storage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.StringReader;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** One shell, from its start to its end. Not part of the supported API. */
@Internal
public record Repl(AppOptions app, EngineOptions engine, Console console, boolean verbose) {
  /** Reads the script, or without one the standard input, and returns the exit code. */
  public int run(@Nullable String script) {
    PrintStream earlierOut = System.out;
    try (Workspace space = new Workspace(app, engine, console);
        Evaluator evaluator = new Evaluator(space, verbose)) {
      Thread tidyUp =
          new Thread(
              () -> {
                boolean unused = space.cancel();
                space.close();
              },
              "smv-shell-exit");
      Runtime.getRuntime().addShutdownHook(tidyUp);
      System.setOut(console.asStandardOutput());
      try {
        if (script != null) {
          return read(new BufferedReader(new StringReader(script)), evaluator, true);
        } else if (!Boolean.getBoolean("smv.keyboard")) {
          return read(
              new BufferedReader(new InputStreamReader(System.in, UTF_8)), evaluator, false);
        }
        new Prompt(space, evaluator).run();
        return 0;
      } finally {
        Runtime.getRuntime().removeShutdownHook(tidyUp);
      }
    } catch (IOException e) {
      throw Storage.failure("run", "the shell", e);
    } finally {
      System.setOut(earlierOut);
    }
  }

  /** Returns the exit code of the first failure. */
  private int read(BufferedReader lines, Evaluator evaluator, boolean stopsAtFailure)
      throws IOException {
    int firstCode = 0;
    int number = 0;
    StringBuilder text = new StringBuilder();
    for (String line = lines.readLine(); line != null && !isExit(line); line = lines.readLine()) {
      number++;
      text.append(text.isEmpty() ? withoutSlash(line.replace("\uFEFF", "")) : line).append('\n');
      if (SqlText.isQuery(text.toString())
          ? !SqlText.goesOn(text.toString(), startOfNextLine(lines))
          : !evaluator.needsMore(text.toString()) && !continues(lines)) {
        int code = evaluator.evaluate(text.toString());
        text.setLength(0);
        if (code != 0 && stopsAtFailure) {
          console.say("The script stopped at line " + number + ".");
          return code;
        }
        firstCode = firstCode == 0 ? code : firstCode;
      }
    }
    int lastCode = text.isEmpty() ? 0 : evaluator.evaluate(text.toString());
    return firstCode == 0 ? lastCode : firstCode;
  }

  /**
   * Whether the next line starts with a dot, as a chain of calls does. It never waits for a pipe.
   */
  private static boolean continues(BufferedReader lines) throws IOException {
    int mostIndent = 200;
    lines.mark(mostIndent + 1);
    int next = ' ';
    for (int i = 0;
        i < mostIndent && (next == ' ' || next == '\t' || next == '\n') && lines.ready();
        i++) {
      next = lines.read();
    }
    lines.reset();
    return next == '.';
  }

  /** Passes over blank lines, and never waits for a pipe. */
  private static String startOfNextLine(BufferedReader lines) throws IOException {
    int most = 200;
    StringBuilder start = new StringBuilder();
    lines.mark(most + 1);
    for (int read = 0, next; read < most && lines.ready() && (next = lines.read()) >= 0; read++) {
      if (next != '\n') {
        start.append((char) next);
      } else if (start.toString().isBlank()) {
        start.setLength(0);
      } else {
        break;
      }
    }
    lines.reset();
    return start.toString();
  }

  static boolean isExit(String line) {
    return line.matches("\\s*(/exit|/quit|(exit|quit)(\\(\\))?;?)\\s*");
  }

  /** People who know JShell ask for help in its way. */
  static String withoutSlash(String line) {
    return line.matches("\\s*(/?help|/\\?)\\s*") ? "help()" : line;
  }
}
