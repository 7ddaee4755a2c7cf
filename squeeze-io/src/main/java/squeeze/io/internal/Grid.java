package squeeze.io.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import squeeze.io.InputException;
import squeeze.io.internal.input.Rule;

/** Evenly spaced numbers, written as FROM:TO:COUNT. */
public final class Grid {
  private Grid() {}

  /** Returns the numbers, in decimal arithmetic so that 0.1:0.3:3 has 0.2 itself. */
  public static double[] evenlySpaced(String text, String where) {
    String[] parts = text.split(":", -1);
    if (parts.length != 3) {
      throw new InputException(
          where
              + ": "
              + Messages.quote(text)
              + " must have the form FROM:TO:COUNT, such as 0.5:2:4");
    }
    BigDecimal from = BigDecimal.valueOf(Rule.FINITE.parse(parts[0], where));
    BigDecimal span = BigDecimal.valueOf(Rule.FINITE.parse(parts[1], where)).subtract(from);
    int count = (int) Rule.whole(2, 1_000_000).parse(parts[2], where);
    if (span.signum() == 0) {
      throw new InputException(
          where + ": " + Messages.quote(text) + " must end elsewhere than it starts");
    }
    return IntStream.range(0, count)
        .mapToDouble(
            k ->
                from.add(
                        span.multiply(BigDecimal.valueOf(k))
                            .divide(BigDecimal.valueOf(count - 1L), MathContext.DECIMAL128))
                    .doubleValue())
        .toArray();
  }
}
