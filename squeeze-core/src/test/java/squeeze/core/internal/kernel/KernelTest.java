package squeeze.core.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private final Kernel scalar = new ScalarKernel();
  private final Kernel vector = Kernels.vector().orElseThrow();

  private static double[] wide(SplittableRandom random, int length, double decades) {
    return random
        .doubles(length, -decades, decades)
        .map(x -> random.nextInt(9) == 0 ? 0 : Math.pow(10, x))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.25, 2.0 / 3, 1, 1.5, 3.9})
  void powersAreWithinFourUlps(double exponent) {
    double[] x = wide(new SplittableRandom(1), 40_000, 70);
    double[] plain = new double[x.length];
    double[] fast = new double[x.length];
    scalar.power(new Power(exponent), x, plain, x.length);
    vector.power(new Power(exponent), x, fast, x.length);
    assertThat(fast).isEqualTo(plain);
    for (int n = 0; n < x.length; n++) {
      double exact = StrictMath.pow(x[n], exponent);
      assertThat(plain[n]).isCloseTo(exact, within(4 * Math.ulp(1.0) * exact));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2.0 / 3, 1, 1.5, 3.9, 12})
  void changesKeepTheirDigitsAndAgreeBitForBit(double exponent) {
    SplittableRandom random = new SplittableRandom(2);
    Power power = new Power(exponent);
    for (int trial = 0; trial < 300; trial++) {
      double sign = trial % 2 == 0 ? 1 : -1;
      double[] size = wide(random, 24, 1);
      double[] row = wide(random, 24, 9);
      double[] x = wide(random, 24, 9);
      Arrays.setAll(x, n -> sign < 0 ? x[n] + 2 * row[n] : x[n]);
      double[] level = new double[24];
      double[] inverse = new double[24];
      vector.level(power, size, x, level, inverse);
      assertThat(vector.change(power, size, x, level, inverse, sign, row))
          .isEqualTo(scalar.change(power, size, x, level, inverse, sign, row));
      for (int n = 0; n < 24; n++) {
        double[] alone = new double[24];
        alone[n] = row[n];
        double exact =
            size[n]
                * (x[n] == 0
                    ? Math.pow(row[n], exponent)
                    : Math.pow(x[n], exponent)
                        * Math.expm1(exponent * Math.log1p(sign * row[n] / x[n])));
        assertThat(vector.change(power, size, x, level, inverse, sign, alone))
            .isCloseTo(exact, within(1e-13 * Math.abs(exact)));
      }
    }
  }

  @Test
  void theOtherLoopsAgreeBitForBit() {
    double[] a = wide(new SplittableRandom(3), 64, 2);
    double[] b = wide(new SplittableRandom(4), 64, 2);
    Function<Kernel, double[][]> results =
        kernel -> {
          double[][] out = {
            a.clone(),
            a.clone(),
            a.clone(),
            a.clone(),
            a.clone(),
            new double[64],
            a.clone(),
            {kernel.dot(a, b), kernel.excess(a, b)}
          };
          kernel.add(a, 0.3, b, out[0]);
          kernel.addFour(out[0], -1, a, b, b, a, out[0]);
          kernel.multiply(a, b, out[1]);
          kernel.invert(a, out[2]);
          kernel.raise(out[3], b);
          kernel.rank(out[4], out[5], b);
          kernel.countAbove(a, b, out[6]);
          return out;
        };
    assertThat(results.apply(vector)).isDeepEqualTo(results.apply(scalar));
  }
}
