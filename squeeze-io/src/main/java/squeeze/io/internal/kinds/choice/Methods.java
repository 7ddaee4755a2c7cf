package squeeze.io.internal.kinds.choice;

import java.util.List;
import java.util.Locale;
import squeeze.core.Interaction;
import squeeze.core.Method;
import squeeze.io.InputException;
import squeeze.io.internal.run.Call;
import squeeze.io.options.Option;
import squeeze.io.options.Verb;

/** The names of the choice solver's methods on the command line. */
public final class Methods {
  private Methods() {}

  /**
   * Returns the method that {@code --method} names, after checking that it can take so many free
   * items.
   */
  public static Method chosen(Call call, int freeItems) {
    return chosen(call, freeItems, false);
  }

  /** The same where brute force may have to try each pair of sets, in two periods. */
  static Method chosen(Call call, int freeItems, boolean inPairs) {
    int most = inPairs ? 15 : 30;
    List<String> words = List.of("auto", "branching", "cutoff-search", "brute-force", "grid");
    String word =
        call.options()
            .choice(Option.METHOD, call.verb() == Verb.POLICY ? words : words.subList(0, 4));
    if (word.equals("brute-force") && freeItems > most) {
      throw new InputException(
          "--method brute-force takes at most "
              + most
              + " free items, and this model has "
              + freeItems
              + "; leave out --method");
    }
    return word.equals("grid")
        ? Method.BRANCHING
        : Method.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  static boolean isOfThePapers(Method method) {
    return method == Method.BRANCHING || method == Method.CUTOFF_SEARCH;
  }

  static void requireSuits(Method method, Interaction interaction) {
    if (interaction == Interaction.MIXED && isOfThePapers(method)) {
      throw new InputException(
          "--method: the papers' methods need single crossing, and this model's interactions are"
              + " mixed; use auto or brute-force");
    }
  }
}
