package squeeze.io.internal.population.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Subjects;

/**
 * A payoff that is linear in the free parameters: each one's feature, which is the payoff's
 * derivative in it. Immutable.
 */
final class Features {
  private static final String REMEDY = "; moments can serve instead";

  private final List<Node> features;

  /** Where every free parameter is 1, as the parts need. */
  final Setting atOne;

  Features(Subjects subjects, Free free) {
    Formulas formulas = subjects.formulas();
    Node payoff = formulas.payoff();
    atOne = formulas.at(free.among(Grids.vector(free.size(), at -> 1)));
    Split split = new Split(free.keys(), atOne.top, false);
    Node[] found = split.linear(payoff).orElseThrow().toArray(Node[]::new);
    List<String> drawn =
        Stream.concat(
                formulas.inputs.all().stream()
                    .filter(Inputs.Need::isShock)
                    .flatMap(need -> Stream.of(need.name(), need.name() + "[]")),
                subjects.types().stream().map(law -> "z"))
            .toList();
    for (int at = 0; at < free.size(); at++) {
      Node feature = found[at + 1];
      if (feature == null || !feature.hasSet()) {
        throw payoff.site.error(
            "no choice depends on "
                + Messages.quote(free.names.get(at))
                + ", so observed sets cannot tell it");
      }
      for (String name : new Split(drawn, atOne.top, false).inputsOf(feature)) {
        throw feature.site.error(
            Messages.quote(free.names.get(at))
                + " multiplies "
                + name.replace("[]", "")
                + ", which is drawn and not observed"
                + (name.equals("z")
                    ? "; give each agent its type"
                    : "; shocks must be added as they are")
                + ", or use moments");
      }
    }
    for (Node condition : formulas.problem.restrictions()) {
      if (!split.inputsOf(condition).isEmpty()) {
        throw condition.site.error(
            "with observed sets, a constraint may have no free parameter" + REMEDY);
      }
    }
    if (!subjects.hasShocks() || found[0] == null) {
      throw payoff.site.error(
          "observed sets need [shocks] that are added to the payoff, as in sum(e[i] for i in S)");
    }

    features = List.of(Arrays.copyOfRange(found, 1, found.length));
  }

  /** Returns, by feature, its value at each of some agents' sets. */
  double[][] of(List<Agent> agents, Sets sets) {
    Frame frame =
        Agent.frame(atOne, agents)
            .withSets(sets)
            .withTypes(
                Grids.each(sets.size()),
                sets.spread(Grids.vector(agents.size(), at -> agents.get(at).type)));
    return features.stream().map(frame::numbers).toArray(double[][]::new);
  }

  private static InputException notLinear(Node piece, Split split) {
    return piece.site.error(
        "observed sets need a payoff that is linear in the free parameters, and this is not linear"
            + " in "
            + String.join(" and ", split.inputsOf(piece))
            + REMEDY);
  }
}
