package squeeze.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Repeat a verb over a grid of parameters; under --out, resumably.")
final class SweepCommand extends Verb {
  @Option(
      names = "--vary",
      paramLabel = "KEY=VALUES",
      description = "FROM:TO:COUNT or A,B,C. Repeat it for a grid of several keys.")
  List<String> vary = new ArrayList<>();

  @Option(
      names = "--verb",
      paramLabel = "VERB",
      description = "solve (default), policy, calibrate, compare or study.")
  @Nullable String verb;

  @Option(
      names = "--calibrate",
      description = "Calibrate at each point, and run the verb on the result.")
  boolean calibrate;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Do only every Nth point from the Kth; a plain run gathers them.")
  @Nullable String shard;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "A built-in scenario, or one from the model file.")
  @Nullable String scenario;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "How to solve; see the command reference (default: auto).")
  @Nullable String method;

  @Option(
      names = "--objective",
      paramLabel = "FILE",
      description = "The Java source of a custom model's objective.")
  @Nullable Path objective;

  @Option(
      names = "--origin",
      paramLabel = "COUNTRY",
      description = "For an economy, whose firms to look at.")
  @Nullable String origin;

  @Option(
      names = "--study",
      paramLabel = "NAME",
      description = "squeezing (default) or grid-error.")
  @Nullable String study;

  @Option(
      names = "--analyse",
      description = "For a Cournot market, add derivatives, thresholds and paradoxes.")
  boolean analyse;

  SweepCommand(Terminal terminal) {
    super(terminal);
  }
}
