package squeeze.models.internal.location;

/**
 * One equation or target, and how far it is from holding.
 *
 * @param name what it says, such as "labour market"
 * @param country for whom, or -1
 * @param target the side that is given
 * @param model the side that the model makes
 * @param residual their relative difference, or whatever else the solver is to bring to zero
 */
public record Condition(String name, int country, double target, double model, double residual) {
  /** Returns the condition that two positive numbers are equal. */
  public static Condition ratio(String name, int country, double target, double model) {
    return new Condition(name, country, target, model, Math.log(model / target));
  }

  /** Returns the condition that two numbers are equal. */
  public static Condition difference(String name, int country, double target, double model) {
    return new Condition(name, country, target, model, model - target);
  }

  /** Returns a condition that only fixes an unknown which nothing else determines. */
  public static Condition pin(double value) {
    return new Condition("normalisation", -1, Double.NaN, Double.NaN, value);
  }

  /** Returns this condition with something added to its residual. */
  public Condition shifted(double shift) {
    return new Condition(name, country, target, model, residual + shift);
  }
}
