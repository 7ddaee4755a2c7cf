package squeeze.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/** The whole command line, in picocli's terms: its help, its completion and its mistakes. */
@Command(
    name = "squeeze",
    mixinStandardHelpOptions = true,
    versionProvider = Grammar.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description = "Exact solvers for where firms produce and sell.",
    synopsisSubcommandLabel = "VERB",
    commandListHeading = "Verbs:%n")
final class Grammar {
  private Grammar() {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Main.version()};
    }
  }

  /** Carries out a verb, and returns the exit code. */
  @FunctionalInterface
  interface Action {
    int run(Invocation invocation) throws Exception;
  }

  /** Does what the arguments say, and returns the exit code. */
  static int execute(String[] args, Terminal terminal, Action action) {
    CommandLine command = new CommandLine(new Grammar());
    for (Verb verb : Verb.values()) {
      command.addSubcommand(verb.word(), new VerbCommand(verb, action).spec);
    }
    command.addSubcommand("example", new ExampleCommand(terminal));
    command.addSubcommand("completion", new AutoComplete.GenerateCompletion());
    command.setOut(terminal.out).setErr(terminal.err).setExpandAtFiles(false);
    command.setParameterExceptionHandler((error, unused) -> terminal.refuse(explain(error)));
    command.setExecutionExceptionHandler(
        (error, unused, parsed) -> {
          if (error instanceof InputException) {
            return terminal.refuse(String.valueOf(error.getMessage()));
          }
          throw error;
        });
    return command.execute(args.length == 0 ? new String[] {"--help"} : args);
  }

  private static final class VerbCommand implements Callable<Integer> {
    final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
    private final Verb verb;
    private final Action action;

    VerbCommand(Verb verb, Action action) {
      this.verb = verb;
      this.action = action;
      spec.usageMessage()
          .description(verb.help())
          .footer(Help.footer(verb))
          .abbreviateSynopsis(true)
          .width(100);
      spec.addPositional(
          PositionalParamSpec.builder()
              .index("0")
              .required(true)
              .type(Path.class)
              .paramLabel("FILE")
              .description(
                  verb == Verb.GRAVITY ? "The table: CSV, Excel or Stata." : "The model file.")
              .build());
      Invocation.optionsOf(verb).forEach(flag -> spec.addOption(option(flag, verb)));
    }

    @Override
    public Integer call() throws Exception {
      Options options = Options.NONE;
      for (Option<?> flag : Invocation.optionsOf(verb)) {
        if (spec.commandLine().getParseResult().hasMatchedOption(flag.word())) {
          Object value = spec.findOption(flag.word()).getValue();
          for (Object one : value instanceof List<?> many ? many : List.of(value)) {
            options = options.with(flag.word(), one.toString());
          }
        }
      }
      return action.run(
          new Invocation(verb, spec.positionalParameters().get(0).getValue(), options));
    }
  }

  private static OptionSpec option(Option<?> flag, Verb verb) {
    OptionSpec.Builder option =
        OptionSpec.builder("--" + flag.word()).description(Help.of(flag, verb));
    if (flag.label().isEmpty()) {
      return option.type(boolean.class).initialValue(false).build();
    }
    option.paramLabel(flag.label());
    if (flag == Option.ALL) {
      option.arity("0..1").fallbackValue("1000");
    }
    return flag.repeats()
        ? option.type(List.class).auxiliaryTypes(String.class).build()
        : option.type(Invocation.isPath(flag) ? Path.class : String.class).build();
  }

  private static String explain(CommandLine.ParameterException error) {
    CommandSpec spec = error.getCommandLine().getCommandSpec();
    if (error instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("-")) {
        return Messages.unknown(
            "option", word, spec.options().stream().map(OptionSpec::longestName).toList());
      }
      if (spec.parent() == null) {
        return Messages.unknown("verb", word, spec.subcommands().keySet());
      }
    }
    return Messages.printable(String.valueOf(error.getMessage()))
        + "; see "
        + spec.qualifiedName()
        + " --help";
  }
}
