package dev.smvbeam.runners.cli.shell;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.core.internal.run.Failures;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** Compiles and runs what is typed, and prints its value or its error. */
final class Evaluator implements AutoCloseable {
  static final int CANCELLED = 130;

  private static final Set<Snippet.SubKind> PRINTED =
      Set.of(
          Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND,
          Snippet.SubKind.VAR_VALUE_SUBKIND,
          Snippet.SubKind.OTHER_EXPRESSION_SUBKIND);

  final Interruptible work;
  private final Workspace space;
  private final Console console;
  private final boolean verbose;
  private final InProcessControl control;
  private final JShell jshell;
  private final Set<String> imported = new HashSet<>();
  private final Set<String> classPath = new HashSet<>();

  Evaluator(Workspace space, boolean verbose) {
    this.space = space;
    this.verbose = verbose;
    console = space.console;
    work = new Interruptible(space);
    control = new InProcessControl(space.code, work);
    jshell =
        JShell.builder()
            .executionEngine(control, Map.of())
            .compilerOptions(
                // The bytecode must stay readable for Openness, whatever the JDK.
                "-proc:none", "-parameters", "-source", "17", "-target", "17")
            .build();
    importAll();
  }

  private void importAll() {
    space.code.classPath().stream().filter(classPath::add).forEach(jshell::addToClasspath);
    Stream.concat(
            Resources.text("shell/imports.txt").lines(),
            space.code.packages().stream().map(name -> name + ".*"))
        .filter(imported::add)
        .forEach(name -> jshell.eval("import " + name + ";"));
  }

  SourceCodeAnalysis analysis() {
    return jshell.sourceCodeAnalysis();
  }

  /** Whether the text ends in the middle of a snippet. */
  boolean needsMore(String text) {
    for (String rest = text; !rest.isBlank(); ) {
      SourceCodeAnalysis.CompletionInfo info = analysis().analyzeCompletion(rest);
      switch (info.completeness()) {
        case DEFINITELY_INCOMPLETE, CONSIDERED_INCOMPLETE -> {
          return true;
        }
        case COMPLETE, COMPLETE_WITH_SEMI -> rest = info.remaining();
        default -> rest = "";
      }
    }
    return false;
  }

  /** Runs each snippet in the text, up to the first that fails, and returns its exit code. */
  int evaluate(String text) {
    reload();
    int code = 0;
    for (String rest = SqlText.isQuery(text) ? SqlText.toJava(text) : text;
        code == 0 && !rest.isBlank(); ) {
      SourceCodeAnalysis.CompletionInfo info = analysis().analyzeCompletion(rest);
      boolean isWhole = info.completeness().isComplete();
      if (info.completeness() != SourceCodeAnalysis.Completeness.EMPTY) {
        code = run(isWhole ? info.source() : rest);
      }
      rest = isWhole ? info.remaining() : "";
      console.flush();
    }
    return code;
  }

  private void reload() {
    if (space.refresh()) {
      console.say("Reloaded the application.");
      importAll();
      // They are linked to the old classes. With other line numbers, JShell replaces them.
      Stream.<Snippet>concat(jshell.types(), jshell.methods())
          .filter(snippet -> jshell.status(snippet).isActive())
          .toList()
          .forEach(snippet -> jshell.eval("\n" + snippet.source()));
    }
  }

  private int run(String source) {
    for (SnippetEvent event : jshell.eval(source)) {
      Snippet snippet = event.snippet();
      if (event.causeSnippet() != null) {
        continue;
      }
      Throwable failure = control.takeFailure();
      Object value = control.takeValue();
      if (event.status() == Snippet.Status.REJECTED) {
        console.error(
            jshell
                .diagnostics(snippet)
                .filter(Diag::isError)
                .map(diag -> explain(source, diag))
                .collect(joining("\n")));
        return 2;
      } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
        console.error(missing(unresolved.getSnippet()));
        return 2;
      } else if (failure != null) {
        return report(failure);
      } else if (snippet instanceof DeclarationSnippet declaration
          && event.status() != Snippet.Status.VALID) {
        console.notice(missing(declaration));
      } else if (PRINTED.contains(snippet.subKind())) {
        return print(value);
      } else if (snippet instanceof VarSnippet variable
          && value instanceof DataFrame table
          && console.isInteractive()) {
        console.say(
            variable.name()
                + " has "
                + Messages.count(table.schema().fields().size(), "column")
                + ".");
      }
    }
    return 0;
  }

  private String missing(DeclarationSnippet snippet) {
    return snippet.name()
        + " cannot be used until these are declared: "
        + Messages.list(jshell.unresolvedDependencies(snippet).toList())
        + ".";
  }

  private static String explain(String source, Diag diag) {
    int at = (int) Math.min(Math.max(0, diag.getPosition()), source.length());
    int start = source.lastIndexOf('\n', at - 1) + 1;
    return diag.getMessage(Locale.ROOT).replaceAll("\n *location: class *(?=\n|$)", "")
        + "\n  "
        + source.substring(start).lines().findFirst().orElse("")
        + "\n  "
        + " ".repeat(at - start)
        + "^";
  }

  /** Printing a table is what computes it, so that too may fail or be interrupted. */
  private int print(@Nullable Object value) {
    try {
      String text =
          work.call(
              () ->
                  value instanceof Object[] items
                      ? Arrays.deepToString(items)
                      : String.valueOf(value));
      console.println(text.stripTrailing());
      return 0;
    } catch (ExecutionException e) {
      return report(requireNonNullElse(e.getCause(), e));
    }
  }

  private int report(Throwable failure) {
    if (failure instanceof CancellationException) {
      console.say("Cancelled.");
      return CANCELLED;
    }
    return console.fail(
        failure instanceof SmvException ours ? ours : Failures.explain("The command", failure),
        verbose);
  }

  @Override
  public void close() {
    jshell.close();
  }
}
