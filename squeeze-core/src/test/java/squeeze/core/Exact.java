package squeeze.core;

import java.math.BigInteger;

/** A whole number times a power of two, in which sums and products of doubles are exact. */
record Exact(BigInteger whole, int twos) {
  static final Exact ZERO = of(0);

  private static final int ROOT_BITS = 400;

  static Exact of(double number) {
    int twos = number == 0 ? 0 : Math.getExponent(number) - 52;
    return new Exact(BigInteger.valueOf((long) Math.scalb(number, -twos)), twos);
  }

  Exact plus(Exact other) {
    return twos > other.twos
        ? other.plus(this)
        : new Exact(whole.add(other.whole.shiftLeft(other.twos - twos)), twos);
  }

  Exact minus(Exact other) {
    return plus(new Exact(other.whole.negate(), other.twos));
  }

  Exact times(Exact other) {
    return new Exact(whole.multiply(other.whole), twos + other.twos);
  }

  /** Returns the square root to about 400 bits, by Newton's method from the double nearest it. */
  Exact root() {
    int shift = 2 * ROOT_BITS - whole.bitLength();
    shift += (twos - shift) & 1;
    BigInteger square = whole.shiftLeft(shift);
    Exact guess = of(Math.sqrt(square.doubleValue()));
    BigInteger root = guess.whole.shiftLeft(guess.twos);
    for (int step = 0; step < 3 && root.signum() > 0; step++) {
      root = root.add(square.divide(root)).shiftRight(1);
    }
    return new Exact(root, (twos - shift) / 2);
  }

  int signum() {
    return whole.signum();
  }

  double rounded() {
    int spare = Math.max(0, whole.bitLength() - 120);
    return Math.scalb(whole.shiftRight(spare).doubleValue(), twos + spare);
  }
}
