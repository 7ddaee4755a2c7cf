package squeeze.internal.nash;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Kernel;
import squeeze.internal.solve.Anderson;
import squeeze.internal.solve.Vectors;
import squeeze.internal.threads.Parallel;

/**
 * Finds values of some instruments from which no player gains by changing its own. With one player
 * that is a maximum.
 *
 * <p>All players first step at once towards their {@link Reply replies}, with Anderson's mixing for
 * their effects on one another. That is fast where payoffs are smooth. Then each instrument's whole
 * range is {@link Scan scanned}. If any has a better value, the players take turns at their best
 * ones, and the search goes on from there.
 */
public final class NashSearch {
  private static final int MOST_ROUNDS = 60;
  private static final int MOST_STEPS = 150;

  /** Stepping ends after so many steps that are no shorter than an earlier one. */
  private static final int PATIENCE = 6;

  private static final double SHORTEST_STEP = 2e-6;

  /**
   * After a turn that moves an instrument less than this, payoffs are taken to be too rough for
   * slopes.
   */
  private static final double JUMP = 0.02;

  /** A gain below this share of the usual change in a payoff is slight. */
  private static final double SLIGHT = 5e-3;

  /** How a search ended. */
  public enum End {
    /** No scan found a gain. */
    SETTLED,
    /**
     * The turns go on over slight gains, as they do at kinks. The search stands where those were
     * least.
     */
    NEARLY_SETTLED,
    /** No scan found a gain, or a way to meet some player's limits. */
    NOT_ALLOWED,
    /** The turns came back to where they had been, or did not end. */
    UNSETTLED,
    STOPPED
  }

  private final int[] owners;
  private final int players;
  private final int threads;
  private final Consumer<String> progress;
  private Position here;
  private List<Scan> scans = List.of();
  private int steps;

  /** Takes each instrument's player, from 0, and a start that is known. */
  public NashSearch(int[] owners, Position start, int threads, Consumer<String> progress) {
    this.owners = owners;
    this.threads = threads;
    this.progress = progress;
    players = start.values.length;
    here = start;
  }

  /** Returns where it stands. */
  public Position position() {
    return here;
  }

  /** Returns a scan of each instrument from there; none if it was stopped. */
  public List<Scan> scans() {
    return scans;
  }

  /** Returns the number of steps and turns taken. */
  public int steps() {
    return steps;
  }

  /** Searches. */
  public End run() {
    try {
      List<double[]> visited = new ArrayList<>();
      Position nearest = here;
      List<Scan> ofNearest = scans;
      double least = Double.POSITIVE_INFINITY;
      for (boolean climbs = true; ; ) {
        Position from = here;
        if (climbs) {
          climb();
        }
        // Steps shorter than a probe are taken on trust.
        here =
            players == 1 && from.values[0].length == 1 && from.payoff(0) > here.payoff(0)
                ? from
                : here;
        double[][] scales = scanAll();
        if (scans.stream().allMatch(scan -> scan.best() == here.point[scan.instrument])) {
          return scans.stream().allMatch(Scan::isAllowed) ? End.SETTLED : End.NOT_ALLOWED;
        }
        double gain =
            scans.stream()
                .mapToDouble(
                    scan ->
                        scan.isAllowed() ? scan.gain() / scales[scan.player][0] : Double.MAX_VALUE)
                .max()
                .orElseThrow();
        boolean isSlow = gain > 0.9 * least;
        if (gain < least) {
          least = gain;
          nearest = here;
          ofNearest = scans;
        }
        if (visited.size() == MOST_ROUNDS
            || (players > 1 && isSlow && least <= SLIGHT)
            || (!climbs && visited.stream().anyMatch(point -> Arrays.equals(point, here.point)))) {
          if (players > 1) {
            here = nearest;
            scans = ofNearest;
          }
          return least <= SLIGHT ? End.NEARLY_SETTLED : End.UNSETTLED;
        }
        double[] before = here.point;
        boolean isNew =
            visited.stream().allMatch(point -> longest(Vectors.minus(point, before)) > JUMP);
        visited.add(before);
        takeTurns(scales);
        climbs = isNew && longest(Vectors.minus(here.point, before)) > JUMP;
      }
    } catch (CancellationException stopped) {
      scans = List.of();
      return End.STOPPED;
    }
  }

  private static double longest(double[] step) {
    return Math.abs(step[Grids.largest(step)]);
  }

  private void climb() {
    List<Reply> replies =
        IntStream.range(0, players)
            .mapToObj(
                player ->
                    new Reply(
                        player,
                        IntStream.range(0, owners.length)
                            .filter(k -> owners[k] == player)
                            .toArray()))
            .toList();
    Anderson mixing = new Anderson(Math.min(owners.length, 8));
    double shortest = Double.POSITIVE_INFINITY;
    double damping = 1;
    double[] last = new double[owners.length];
    for (int count = 0, idle = 0;
        count < MOST_STEPS && idle < PATIENCE && shortest > SHORTEST_STEP;
        count++) {
      double[] step = new double[owners.length];
      Parallel.forEach(
          threads,
          players,
          player -> replies.get(player).step(here, Math.max(1, threads / players), step));
      double length = longest(step);
      progress.accept(String.format(Locale.ROOT, "step %d, of %.1e", ++steps, length));
      boolean isFull = replies.stream().allMatch(reply -> reply.wasFull);
      // Players who overshoot one another swing back as far as they came.
      boolean swings =
          players > 1
              && length > JUMP
              && damping > 1e-3
              && Kernel.dot(step, last) < 0
              && length > 0.7 * longest(last);
      idle =
          swings || length < 0.9 * shortest || (players == 1 && length > Reply.PROBE)
              ? 0
              : idle + 1;
      if (players == 1 || swings || !isFull || length > 2 * shortest) {
        mixing.forget();
      }
      damping /= swings ? 2 : 1;
      shortest = swings ? length : Math.min(shortest, length);
      last = step;
      double[] mixed = mixing.next(here.point, Vectors.times(damping, step));
      double[] from = here.point;
      boolean isDamped = damping < 1;
      double[] to =
          Grids.vector(
              step.length,
              k ->
                  Math.abs(from[k] + step[k] - 0.5) > 0.5 - 1e-12 && !isDamped
                      ? Math.rint(from[k] + step[k])
                      : Math.max(0, Math.min(1, mixed[k])));
      if (length == 0 || !moveTowards(to)) {
        return;
      }
    }
  }

  /** Goes less far if a point has no answer, and tells whether it has moved. */
  private boolean moveTowards(double[] to) {
    double[] point = to;
    for (int attempt = 0; attempt < 4; attempt++) {
      Position next = here.movedTo(point, threads);
      if (next.isKnown()) {
        here = next;
        return true;
      }
      point = Vectors.plus(here.point, 1 / 3.0, Vectors.minus(point, here.point));
    }
    return false;
  }

  /** Fewer instruments afford more points each. */
  private Scan scan(int instrument, int own) {
    int points = owners.length <= 2 ? 41 : owners.length <= 8 ? 21 : owners.length <= 100 ? 11 : 5;
    return new Scan(here, instrument, owners[instrument], points, own);
  }

  /** Returns the size of the changes in each player's payoff and limits. */
  private double[][] scanAll() {
    int each = Math.max(1, threads / owners.length);
    AtomicInteger done = new AtomicInteger();
    List<Scan> grids =
        Parallel.map(
            threads,
            owners.length,
            k -> {
              progress.accept(
                  "scanning instrument " + done.incrementAndGet() + " of " + owners.length);
              return scan(k, each);
            });
    double[][] scales = new double[players][];
    Arrays.setAll(
        scales,
        player ->
            Grids.vector(
                here.values[player].length,
                row -> {
                  double change =
                      grids.stream()
                          .filter(scan -> scan.player == player)
                          .mapToDouble(scan -> scan.change(row))
                          .max()
                          .orElseThrow();
                  // An equilibrium's own error must not pass for a gain.
                  double scale = change + 1e-3 * Math.abs(here.values[player][row]);
                  return scale > 0 ? scale : 1;
                }));
    scans =
        Parallel.map(threads, owners.length, k -> grids.get(k).refined(scales[owners[k]], each));
    return scales;
  }

  private void takeTurns(double[][] scales) {
    double[] before = here.point;
    for (Scan scan : scans) {
      int k = scan.instrument;
      if (scan.best() != before[k]) {
        progress.accept("step " + ++steps + ", a turn of instrument " + (k + 1));
        double best =
            (Arrays.equals(before, here.point)
                    ? scan
                    : scan(k, threads).refined(scales[owners[k]], threads))
                .best();
        moveTowards(here.with(k, best));
      }
    }
  }
}
