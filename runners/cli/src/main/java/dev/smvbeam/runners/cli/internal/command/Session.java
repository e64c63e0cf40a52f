package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.openlineage.RunEvents;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.ProgressDisplay;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Run;
import dev.smvbeam.runners.core.internal.run.RunListener;
import dev.smvbeam.runners.core.internal.run.Verifier;
import dev.smvbeam.schema.DataException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run as a command needs it: shown while it goes, and cancelled by Ctrl-C. */
final class Session implements AutoCloseable {

  final Run run;

  private final Console console;
  final Engines engines;
  private final Interruption interruption;
  private final @Nullable RunEvents events;
  private volatile Run running;

  Session(Application app, Engines engines, boolean force, Console console) {
    this.console = console;
    this.engines = engines;
    String destination = app.settings().lineageDestination();
    events = destination == null ? null : new RunEvents(app, destination, console::say);

    run = new Run(app, engines, force, new ProgressDisplay(console));
    if (events != null) {
      run.observe(events);
    }
    running = run;
    interruption = new Interruption(console, () -> running.cancel());
  }

  /**
   * Compares the outcomes with those of a full run, and says what differs. False if anything does.
   */
  boolean verify(Application app, List<Node> targets, List<Outcome> outcomes) {
    List<String> differences =
        Verifier.verify(
            app, engines, new RunListener() {}, full -> running = full, targets, outcomes);
    if (differences.isEmpty()) {
      console.say("Verified: a full run gives the same rows, rejects and counts.");
    } else if (!Interruption.hasCome()) {
      int unused =
          console.fail(
              new DataException(
                  "A full run gives other results:\n  "
                      + String.join("\n  ", differences)
                      + "\n  A file may have been edited with its size and time kept, or a module may give other rows each time. To store the full results, pass --force-run-all."),
              false);
    }
    return differences.isEmpty();
  }

  /** Prints each failure, and returns the exit code of the gravest. */
  int reportFailures(List<Outcome> outcomes, boolean verbose) {
    int code = 0;
    for (Outcome outcome : outcomes) {
      if (outcome.failure() != null) {
        code = Math.max(code, console.fail(outcome.failure(), verbose));
        if (outcome.metadata() != null && outcome.metadata().rejected() > 0) {
          console.say("  To see its rejects: smv rejects " + outcome.node());
        }
      }
    }
    return Interruption.hasCome() ? Interruption.EXIT_CODE : code;
  }

  @Override
  public void close() {
    try (interruption;
        events) {
      run.close();
    }
  }
}
