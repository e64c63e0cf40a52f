package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.TextTable;
import dev.smvbeam.runners.cli.internal.submit.SubmittedApp;
import dev.smvbeam.runners.core.internal.run.Failures;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Secrets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Parses a command line, runs its command, and turns a failure into a message and an exit code. */
public final class Commands {
  private static final Map<String, Supplier<BaseCommand>> ALL = all();

  private Commands() {}

  private static Map<String, Supplier<BaseCommand>> all() {
    Map<String, Supplier<BaseCommand>> all = new LinkedHashMap<>();
    all.put("run", RunCommand::new);
    all.put("plan", PlanCommand::new);
    all.put("explain", ExplainCommand::new);
    all.put("lineage", LineageCommand::new);
    all.put("show", ShowCommand::new);
    all.put("rejects", RejectsCommand::new);
    all.put("cat", CatCommand::new);
    all.put("discover", DiscoverCommand::new);
    all.put("edd", EddCommand::new);
    all.put("suggest", SuggestCommand::new);
    all.put("diff", DiffCommand::new);
    all.put("shell", ShellCommand::new);
    all.put("report", ReportCommand::new);
    all.put("ls", ListCommand::new);
    all.put("graph", GraphCommand::new);
    all.put("clean", CleanCommand::new);
    all.put("init", InitCommand::new);
    all.put("package", PackageCommand::new);
    all.put("completion", CompletionCommand::new);
    return all;
  }

  public static int execute(String[] arguments, Console console) {
    return execute(arguments, console, null);
  }

  /** {@code submitted} is null outside a driver of spark-submit. */
  public static int execute(String[] arguments, Console console, @Nullable SubmittedApp submitted) {
    String name = arguments.length == 0 ? "--help" : arguments[0];
    boolean verbose = List.of(arguments).contains("--verbose");
    try {
      int code =
          dispatch(name, Stream.of(arguments).skip(1).toArray(String[]::new), console, submitted);
      console.flush();
      return code;
    } catch (Console.ReaderGone e) {
      return 0;
    } catch (ParameterException e) {
      console.error(explain(e) + "\nSee \"smv " + name + " --help\".");
      return 2;
    } catch (RuntimeException | Error e) {
      if (Interruption.hasCome() && !verbose) {
        // A job that is torn down can fail in any way, and none of them is news.
        console.say("Cancelled.");
        return Interruption.EXIT_CODE;
      }
      return console.fail(
          e instanceof SmvException ours ? ours : Failures.explain("smv " + name, e), verbose);
    }
  }

  private static int dispatch(
      String name, String[] arguments, Console console, @Nullable SubmittedApp submitted) {
    Supplier<BaseCommand> known = ALL.get(name);
    if (known != null) {
      BaseCommand command = known.get();
      CommandLine line = parser(name, command);
      List<String> own =
          EngineOptions.markBeamOptions(
              command.ownArguments(List.of(arguments)),
              line.getCommandSpec().optionsMap().keySet());
      if (line.parseArgs(own.toArray(String[]::new)).isUsageHelpRequested()) {
        console.print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return 0;
      }
      if (submitted != null) {
        useSubmitted(line.getCommandSpec(), submitted);
      }
      return command.execute(console);
    } else if (name.equals("help") && arguments.length > 0) {
      return dispatch(arguments[0], new String[] {"--help"}, console, submitted);
    } else if (List.of("help", "--help", "-h").contains(name)) {
      console.print(overview());
    } else if (List.of("--version", "-V").contains(name)) {
      console.println("smv " + Resources.version());
    } else {
      throw new SetupException(
          "There is no command "
              + Messages.quote(Secrets.mask(name))
              + "."
              + Messages.didYouMean(name, ALL.keySet())
              + " The commands are: "
              + Messages.list(ALL.keySet())
              + ".");
    }
    return 0;
  }

  /** Reaches the shared options, however deep a command mixes them in. */
  private static void useSubmitted(CommandSpec spec, SubmittedApp submitted) {
    if (spec.userObject() instanceof AppOptions app) {
      app.useSubmitted(submitted);
    } else if (spec.userObject() instanceof EngineOptions engine) {
      engine.useSubmitted();
    }
    spec.mixins().values().forEach(mixin -> useSubmitted(mixin, submitted));
  }

  /** Every command under one root. */
  static CommandLine tree() {
    CommandLine root = new CommandLine(CommandSpec.create().mixinStandardHelpOptions(true));
    ALL.forEach((name, command) -> root.addSubcommand(name, command.get()));
    return root;
  }

  private static CommandLine parser(String name, BaseCommand command) {
    return new CommandLine(command)
        .setCommandName("smv " + name)
        .setAbbreviatedOptionsAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  private static String overview() {
    TextTable table = new TextTable(List.of());
    ALL.forEach(
        (name, command) ->
            table.add(
                "  " + name,
                command.get().getClass().getAnnotation(Command.class).description()[0]));
    return "Usage: smv COMMAND [OPTIONS]\n\n"
        + table
        + "\n\"smv COMMAND --help\" gives a command's options, with examples.\n"
        + "Exit codes: 0 done, 1 the data failed a check, 2 wrong call or settings, 3 any other failure.\n";
  }

  private static String explain(ParameterException e) {
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.isUnknownOption()) {
      CommandSpec spec = e.getCommandLine().getCommandSpec();
      String option = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
      return "There is no option "
          + Messages.quote(option)
          + "."
          + Messages.didYouMean(option, spec.optionsMap().keySet());
    }
    return Secrets.mask(String.valueOf(e.getMessage()));
  }
}
