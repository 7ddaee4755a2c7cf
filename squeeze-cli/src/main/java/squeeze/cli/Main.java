package squeeze.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import squeeze.io.InputException;

/**
 * The entry point. It exits 0 on success, 2 on bad input, 3 without a proved answer and 1 on a bug.
 */
public final class Main {
  private Main() {}

  static String version() {
    return "squeeze "
        + Objects.requireNonNullElse(
            Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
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
    try {
      if (args.length == 1 && args[0].equals("--version")) {
        terminal.out.println(version());
        return 0;
      }
      Optional<Invocation> plain = Invocation.ofPlain(args);
      return plain.isPresent()
          ? plain.get().run(terminal)
          : Grammar.execute(args, terminal, invocation -> invocation.run(terminal));
    } catch (InputException e) {
      return terminal.refuse(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (OutOfMemoryError e) {
      terminal.refuse("Java ran out of memory; give it more, as with SQUEEZE_OPTS=-Xmx8g");
      return 3;
    } finally {
      terminal.out.flush();
      terminal.err.flush();
    }
  }
}
