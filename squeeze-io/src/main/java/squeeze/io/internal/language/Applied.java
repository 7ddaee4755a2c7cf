package squeeze.io.internal.language;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import squeeze.core.Term;
import squeeze.internal.numerics.Special;

/** A function of one thing. */
final class Applied extends Node {
  /** Each function states its value, its slope from its argument and value, and its term. */
  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  enum Curve {
    MINUS(x -> 0 - x, (x, y) -> -1, term -> term.times(-1)),
    EXP(Math::exp, (x, y) -> y, Term::exp),
    LOG(Math::log, (x, y) -> 1 / x, Term::log),
    SQRT(Math::sqrt, (x, y) -> 0.5 / y, term -> term.power(0.5)),
    ABS(Math::abs, (x, y) -> Math.signum(x), Term::abs),
    LAMBERTW(Special::lambertW, (x, y) -> Special.lambertSlope(y), Term::lambertW),
    NORMCDF(Special::normalCdf, (x, y) -> Special.normalDensity(x), Term::normalCdf);

    private final DoubleUnaryOperator ofNumber;
    private final DoubleBinaryOperator slope;
    private final UnaryOperator<Term> ofTerm;

    Curve(DoubleUnaryOperator ofNumber, DoubleBinaryOperator slope, UnaryOperator<Term> ofTerm) {
      this.ofNumber = ofNumber;
      this.slope = slope;
      this.ofTerm = ofTerm;
    }

    double at(double x) {
      return ofNumber.applyAsDouble(x);
    }
  }

  final Curve curve;
  final Node argument;

  Applied(Site site, Curve curve, Node argument) {
    super(site, argument);
    this.curve = curve;
    this.argument = argument;
  }

  @Override
  Value compute(Frame frame) {
    Value x = frame.value(argument);
    if (x.isTerm()) {
      return Value.of(curve.ofTerm.apply(x.term()));
    }
    Value y = x.map(curve.ofNumber);
    return x.trace == null
        ? y
        : y.from(x, row -> curve.slope.applyAsDouble(x.numbers[row], y.numbers[row]));
  }
}
