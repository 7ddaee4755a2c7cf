package squeeze.io.internal.run;

import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import squeeze.core.Solver;
import squeeze.io.options.Option;
import squeeze.io.options.Options;
import squeeze.models.Settings;

/** The threads, clock and stop signal of one task. The clock starts when they are made. */
public final class Limits {
  private static final double GRACE_SECONDS = 0.5;

  public final int threads;

  private final double mostSeconds;
  private final BooleanSupplier cancelled;
  private final Consumer<String> listener;
  private final long start = System.nanoTime();
  private volatile double stoppedAt = Double.POSITIVE_INFINITY;

  /** Takes the threads and the time limit from the options. */
  public Limits(Options options, BooleanSupplier cancelled, Consumer<String> listener) {
    threads = options.threads();
    mostSeconds = options.get(Option.TIME_LIMIT).orElse(Double.POSITIVE_INFINITY);
    this.cancelled = cancelled;
    this.listener = listener;
  }

  /** Returns the limits of a part of the task, which stops when this does. */
  public Limits within(int ownThreads, Consumer<String> ownListener) {
    return new Limits(
        Options.NONE.with(Option.THREADS, (long) ownThreads), this::stopped, ownListener);
  }

  /** Returns the time spent solving. */
  public double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Tells whether to stop. */
  public boolean stopped() {
    return cancelled.getAsBoolean() || (Double.isFinite(mostSeconds) && seconds() >= mostSeconds);
  }

  /**
   * Lets work that completes an answer go on for half a second after a stop.
   *
   * @throws CancellationException once that has passed
   */
  public void requireTime() {
    if (stopped()) {
      stoppedAt = Math.min(stoppedAt, seconds());
      if (seconds() > stoppedAt + GRACE_SECONDS) {
        throw new CancellationException();
      }
    }
  }

  /** Reports how far the task is. */
  public void progress(String format, Object... values) {
    listener.accept(String.format(Locale.ROOT, format, values));
  }

  /** Returns a choice solver with these limits. */
  public Solver solver() {
    return Solver.standard()
        .withThreads(threads)
        .withCancellation(this::stopped)
        .withProgress(work -> progress("%.0f s, %,d nodes", work.seconds(), work.nodes()));
  }

  /** Returns an iterative solver's settings with these limits. */
  public Settings settings(String stage) {
    return Settings.standard()
        .withThreads(threads)
        .withCancellation(this::stopped)
        .withProgress(
            (count, residual) -> progress("%s: step %d, residual %.1e", stage, count, residual));
  }
}
