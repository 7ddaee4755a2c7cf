package squeeze.io.internal.population;

import java.util.Arrays;
import java.util.List;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Statistic;

/** Gathers the chunks' sums of some statistics into their means, laid end to end. */
final class Averages {
  private final Cases cases;
  private final List<Statistic> wanted;

  /** How many numbers each mean has: 1, or one for each unknown of a derivative. */
  private final int depth;

  Averages(Cases cases, List<Statistic> wanted, int depth) {
    this.cases = cases;
    this.wanted = wanted;
    this.depth = depth;
  }

  /** The mean of an agent who has no case is undefined. */
  double[] of(int[] chunks, List<double[]> answers) {
    double[] means = new double[depth * wanted.stream().mapToInt(Statistic::size).sum()];
    int[] read = new int[chunks.length];
    Arrays.fill(read, 1);
    int first = 0;
    for (Statistic statistic : wanted) {
      int width = depth * statistic.of.size();
      Names whose = statistic.whose;
      double[] weights = new double[whose == null ? 1 : whose.size()];
      for (int k = 0; k < chunks.length; k++) {
        double[] answer = answers.get(k);
        if (whose == null) {
          weights[0] += answer[0];
          add(answer, read[k], means, first, width);
          read[k] += width;
          continue;
        }
        int[] agents = cases.agentsOf(chunks[k]);
        for (int from = 0, to = 1; to <= agents.length; to++) {
          if (to == agents.length || agents[to] != agents[from]) {
            int label = whose.find(cases.subjects.name(agents[from]));
            if (label >= 0) {
              weights[label] += to - from;
              add(answer, read[k], means, first + label * width, width);
            }
            read[k] += width;
            from = to;
          }
        }
      }
      for (double weight : weights) {
        for (int end = first + width; first < end; first++) {
          means[first] /= weight;
        }
      }
    }
    return means;
  }

  private static void add(double[] source, int from, double[] target, int to, int count) {
    for (int at = 0; at < count; at++) {
      target[to + at] += source[from + at];
    }
  }
}
