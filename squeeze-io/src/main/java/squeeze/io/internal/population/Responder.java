package squeeze.io.internal.population;

import org.jspecify.annotations.Nullable;
import squeeze.io.internal.language.Given;

/** What gives a population's statistics at any values of the parameters. */
public interface Responder {
  /** Returns the cases that it draws on. */
  Cases cases();

  /** Returns how many of their groups it uses. */
  int groups();

  /** Returns the same over some of the groups. */
  Responder part(int first, int count);

  /** Takes a point nearby, from which to start. Without one, an undefined payoff is an error. */
  Response.Point at(Given given, Response.@Nullable Point near);

  /**
   * Returns the statistics so near a point that its sets still hold, and all else needs only one
   * step. The difference from that point gives a derivative without any search.
   */
  Response.Point beside(Response.Point base, Given given);

  /** Returns the statistics near a point, as they would be if its sets still held. */
  Response.Point holding(Response.Point base, Given given);
}
