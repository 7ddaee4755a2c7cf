package squeeze.cli;

import java.io.File;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.BooleanSupplier;
import squeeze.io.Messages;

/**
 * Where results and messages go. Progress is one line of standard error, rewritten in place, or in
 * a log a line each minute.
 */
final class Terminal {
  private static final long PAUSE_NANOS = 200_000_000;

  private static final long LOG_NANOS = 60_000_000_000L;

  final PrintWriter out;
  final PrintWriter err;
  final BooleanSupplier interrupted;
  private final boolean interactive;
  private long nextLine = System.nanoTime() + 3 * PAUSE_NANOS;
  private long nextLogged = System.nanoTime() + LOG_NANOS;
  private int width;

  Terminal(PrintWriter out, PrintWriter err, boolean interactive, BooleanSupplier interrupted) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
    this.interrupted = interrupted;
  }

  /** Java cannot tell whether standard error is a terminal, so the Unix launcher says. */
  @SuppressWarnings(
      "SystemConsoleNull") // It is null when redirected on Java 17 to 21, and from 25.
  static boolean isInteractive() {
    return File.separatorChar == '\\'
        ? System.console() != null
        : Boolean.getBoolean("squeeze.terminal");
  }

  /** Returns UTF-8, except on a Windows console, which has a code page of its own. */
  static Charset charset() {
    String console =
        System.getProperty("stdout.encoding", System.getProperty("sun.stdout.encoding", "UTF-8"));
    return File.separatorChar == '\\' && Charset.isSupported(console)
        ? Charset.forName(console)
        : StandardCharsets.UTF_8;
  }

  synchronized void progress(String line) {
    if (interactive && System.nanoTime() - nextLine >= 0) {
      nextLine = System.nanoTime() + PAUSE_NANOS;
      show(Messages.printable(line));
    } else if (!interactive && System.nanoTime() - nextLogged >= 0) {
      nextLogged = System.nanoTime() + LOG_NANOS;
      err.println("progress: " + Messages.printable(line));
      err.flush();
    }
  }

  synchronized void clearProgress() {
    if (width > 0) {
      show("");
    }
  }

  private void show(String line) {
    err.print(line + " ".repeat(Math.max(0, width - line.length())) + "\r");
    err.flush();
    width = line.length();
  }

  /** Prints the one message of bad input, and returns its exit code. */
  int refuse(String message) {
    clearProgress();
    err.println("squeeze: " + message);
    return 2;
  }
}
