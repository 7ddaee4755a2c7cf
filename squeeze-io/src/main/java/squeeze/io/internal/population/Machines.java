package squeeze.io.internal.population;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import squeeze.internal.numerics.Kernel;
import squeeze.io.internal.run.Limits;

/**
 * Puts requests to the chunks, on threads or on a cluster, and combines their answers in one order.
 */
public final class Machines {
  public final Limits limits;
  public final Journal journal;
  public long passes;

  /** The requests so far and their chunks, those that a journal answered too. */
  public long requests;

  public long chunksAsked;

  private final BiFunction<Serializable, int[], List<double[]>> ask;

  /** Takes what answers a request for some chunks, in their order. */
  public Machines(
      BiFunction<Serializable, int[], List<double[]>> ask, Journal journal, Limits limits) {
    this.ask = ask;
    this.journal = journal;
    this.limits = limits;
  }

  /**
   * Returns what the answers come to; nothing if the payoff is undefined for some agent.
   *
   * @throws CancellationException if the run has been stopped
   */
  double[] combined(Request request, int[] chunks, Function<List<double[]>, double[]> combine) {
    requests++;
    chunksAsked += chunks.length;
    return journal.answer(
        Strata.mix(request.key() + Strata.mix(chunks[0]) + chunks.length),
        () -> afresh(request, chunks, combine));
  }

  /** The same without the journal, for an answer that is too large to save. */
  public double[] afresh(
      Request request, int[] chunks, Function<List<double[]>, double[]> combine) {
    if (limits.stopped()) {
      throw new CancellationException();
    }
    passes++;
    List<double[]> answers = ask.apply(request, chunks);
    return answers.stream().anyMatch(answer -> answer.length == 0)
        ? new double[0]
        : combine.apply(answers);
  }

  /** Returns the sum of the answers, likewise. */
  public double[] sum(Request request, int[] chunks) {
    return combined(request, chunks, Machines::sum);
  }

  /** Adds up answers of one length. */
  public static double[] sum(List<double[]> answers) {
    double[] sum = new double[answers.get(0).length];
    answers.forEach(answer -> Kernel.add(sum, 1, answer, sum));
    return sum;
  }
}
