package squeeze.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import squeeze.io.InputException;
import squeeze.io.Messages;

/** Lists the bundled examples, or writes one out. */
@Command(
    description = "List the bundled examples, or write one out to edit.",
    footer = {"", "Example:", "  squeeze example europe"})
final class ExampleCommand implements Callable<Integer> {
  @Parameters(index = "0", arity = "0..1", paramLabel = "NAME", description = "The example.")
  @Nullable String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where to write it (default: NAME).")
  @Nullable Path folder;

  private final Terminal terminal;

  /** A line of the index. In its command, {@code @} stands for the folder. */
  record Example(String name, String summary, String command, List<String> files) {}

  ExampleCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  static List<Example> all() throws IOException {
    return new String(resource("index.txt"), StandardCharsets.UTF_8)
        .lines()
        .map(line -> line.split(" \\| ", -1))
        .map(cells -> new Example(cells[0], cells[1], cells[2], List.of(cells[3].split(" ", -1))))
        .toList();
  }

  private static byte[] resource(String path) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(
            ExampleCommand.class.getResourceAsStream("examples/" + path), path)) {
      return in.readAllBytes();
    }
  }

  @Override
  public Integer call() throws IOException {
    List<Example> examples = all();
    String wanted = name;
    if (wanted == null) {
      examples.forEach(
          example -> terminal.out.printf(Locale.ROOT, "%-15s%s%n", example.name, example.summary));
      terminal.out.println("\nWrite one out with: squeeze example NAME [DIR]");
      return 0;
    }
    Example example =
        examples.stream()
            .filter(own -> own.name.equals(wanted))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        Messages.unknown(
                            "example", wanted, examples.stream().map(Example::name).toList())));
    Path target = folder == null ? Path.of(wanted) : folder;
    write(example, target);
    String shown =
        target.toString().matches("[\\w./\\\\:-]+") ? target.toString() : "\"" + target + "\"";
    terminal.out.println(
        "Wrote "
            + String.join(", ", example.files)
            + " to "
            + target
            + ". Try:\n  squeeze "
            + example.command.replace("@", shown));
    return 0;
  }

  /** Files that are already as they would be written are left, and no other is replaced. */
  private static void write(Example example, Path target) {
    try {
      for (String file : example.files) {
        if (Files.exists(target.resolve(file))
            && !Arrays.equals(
                Files.readAllBytes(target.resolve(file)), resource(example.name + "/" + file))) {
          throw new InputException(
              target.resolve(file)
                  + " is already there and differs from the example's; choose another folder");
        }
      }
      Files.createDirectories(target);
      for (String file : example.files) {
        Files.write(target.resolve(file), resource(example.name + "/" + file));
      }
    } catch (IOException e) {
      throw new InputException("cannot write to " + target + ": " + Messages.reason(e), e);
    }
  }
}
