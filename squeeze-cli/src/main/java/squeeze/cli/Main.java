package squeeze.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;

/**
 * The entry point. It exits 0 on success, 2 on bad input, 3 without a proved answer and 1 on a bug.
 */
@Command(
    name = "squeeze",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description = "Exact solvers for where firms produce and sell.",
    synopsisSubcommandLabel = "VERB",
    commandListHeading = "Verbs:%n")
public final class Main {
  private Main() {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "squeeze "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }

  /** Runs the command. */
  public static void main(String[] args) {
    Interrupt interrupt = Interrupt.install();
    int code = 1;
    try {
      Charset charset = Terminal.charset();
      code =
          run(
              args,
              new Terminal(
                  writer(
                      FileDescriptor.out,
                      args.length > 0 && List.of(args).contains("--json")
                          ? StandardCharsets.UTF_8
                          : charset),
                  writer(FileDescriptor.err, charset),
                  Terminal.isInteractive(),
                  interrupt::isRequested));
    } catch (RuntimeException | Error bug) {
      bug.printStackTrace(System.err);
    } finally {
      interrupt.exit(code);
    }
  }

  private static PrintWriter writer(FileDescriptor descriptor, Charset charset) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(descriptor), charset), 1 << 16));
  }

  /** Runs the command on a terminal, and returns its exit code. */
  static int run(String[] args, Terminal terminal) {
    CommandLine command = new CommandLine(new Main());
    Map<String, Supplier<Object>> verbs = verbs(terminal);
    // Describing every verb takes a tenth of a small run's time, so only the one asked for is.
    boolean one = args.length > 0 && verbs.containsKey(args[0]) && !args[0].equals("completion");
    verbs.forEach(
        (name, verb) -> {
          if (!one || name.equals(args[0])) {
            command.addSubcommand(name, verb.get());
          }
        });
    command.setOut(terminal.out).setErr(terminal.err).setExpandAtFiles(false);
    command.setParameterExceptionHandler(
        (error, unused) -> terminal.refuse(explain(error, verbs.keySet())));
    command.setExecutionExceptionHandler(
        (error, unused, parsed) -> {
          if (error instanceof InputException) {
            return terminal.refuse(String.valueOf(error.getMessage()));
          }
          throw error;
        });
    try {
      return command.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError e) {
      terminal.refuse("Java ran out of memory; give it more, as with SQUEEZE_OPTS=-Xmx8g");
      return 3;
    } finally {
      terminal.out.flush();
      terminal.err.flush();
    }
  }

  private static String explain(CommandLine.ParameterException error, Set<String> verbs) {
    CommandLine.Model.CommandSpec spec = error.getCommandLine().getCommandSpec();
    if (error instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("-")) {
        return Messages.unknown(
            "option",
            word,
            spec.options().stream().map(CommandLine.Model.OptionSpec::longestName).toList());
      }
      if (spec.parent() == null) {
        return Messages.unknown("verb", word, verbs);
      }
    }
    return Messages.printable(String.valueOf(error.getMessage()))
        + "; see "
        + spec.qualifiedName()
        + " --help";
  }

  private static Map<String, Supplier<Object>> verbs(Terminal terminal) {
    Map<String, Supplier<Object>> verbs = new LinkedHashMap<>();
    verbs.put("solve", () -> new SolveCommand(terminal));
    verbs.put("policy", () -> new PolicyCommand(terminal));
    verbs.put("simulate", () -> new SimulateCommand(terminal));
    verbs.put("check", () -> new CheckCommand(terminal));
    verbs.put("calibrate", () -> new CalibrateCommand(terminal));
    verbs.put("compare", () -> new CompareCommand(terminal));
    verbs.put("sweep", () -> new SweepCommand(terminal));
    verbs.put("study", () -> new StudyCommand(terminal));
    verbs.put("gravity", () -> new GravityCommand(terminal));
    verbs.put("example", () -> new ExampleCommand(terminal));
    verbs.put("completion", AutoComplete.GenerateCompletion::new);
    return verbs;
  }
}
