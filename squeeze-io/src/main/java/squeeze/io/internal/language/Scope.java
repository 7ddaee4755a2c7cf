package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import squeeze.io.internal.language.Syntax.Form;

/**
 * What formulas about all agents together may use: means and quantiles, of anything that an outcome
 * may, and the aggregates. It is filled as they are bound, and then never changes.
 */
final class Scope {
  /** Inner ones come first. */
  final List<Statistic> statistics = new ArrayList<>();

  private final Vocabulary words;
  private final Binder.Context agents;
  private final Map<String, Syntax> texts;
  private final Map<String, Definition> aggregates = new HashMap<>();
  private final Set<String> binding = new HashSet<>();

  /** Takes the aggregates as they are written, and what finds the names of one agent's formulas. */
  Scope(Vocabulary words, Map<String, Syntax> texts, Binder.Context agents) {
    this.words = words;
    this.texts = texts;
    this.agents = agents;
  }

  static Definition requireGeneral(Definition bound, Site site) {
    if (bound.hasSet() || bound.hasType() || bound.hasAgent()) {
      throw site.error(
          "this depends on one agent, or on a name that the model does not define; what depends on"
              + " an agent goes inside mean(...) or quantile(...)");
    }
    return bound;
  }

  Binder binder() {
    return new Binder(words, new Within(""), false, 0);
  }

  Definition aggregate(String name, int depth) {
    Definition known = aggregates.get(name);
    if (known == null) {
      binding.add(name);
      Binder binder = new Binder(words, new Within(name), false, depth);
      Syntax text = Objects.requireNonNull(texts.get(name));
      known = requireGeneral(binder.byPeriod(name, text, binder::number), text.site());
      binding.remove(name);
      aggregates.put(name, known);
    }
    return known;
  }

  /** One formula, which may be that of an aggregate. */
  private final class Within implements Binder.Context {
    private final String own;
    private int openStatistics;

    Within(String own) {
      this.own = own;
    }

    /** An aggregate may have the name of an outcome, which is then what a mean is taken of. */
    @Override
    public Optional<Definition> definition(Syntax use, int depth) {
      String name = use.word();
      boolean isAggregate = texts.containsKey(name) && !name.equals(own);
      Optional<Definition> ofAgents =
          isAggregate && openStatistics == 0 ? Optional.empty() : agents.definition(use, depth);
      if (ofAgents.isPresent()
          || !isAggregate
          || (openStatistics > 0 && words.own.contains(name))) {
        return ofAgents;
      }
      if (use.is(Form.SUBSCRIPTED)
          && words.listings().stream().anyMatch(table -> table.has(name))) {
        throw use.site().error(name + " is both an aggregate and a column; rename the aggregate");
      }
      if (binding.contains(name)) {
        throw use.site().error(name + " is defined in terms of itself");
      }
      return Optional.of(aggregate(name, depth));
    }

    @Override
    public Optional<Node> call(Syntax call, Binder binder) {
      if (call.is(Form.CALL, "baseline")) {
        if (call.parts().size() != 1) {
          throw call.site().error("baseline takes one number");
        }
        return Optional.of(new Baseline(call.site(), binder.number(call.part(0))));
      }
      return call.is(Form.CALL, "mean", "quantile")
          ? Optional.of(statistic(call, binder))
          : Optional.empty();
    }

    private Node statistic(Syntax call, Binder binder) {
      boolean isMean = call.word().equals("mean");
      if (call.parts().size() > 2 || (!isMean && call.parts().size() < 2)) {
        throw call.site()
            .error(
                isMean
                    ? "mean takes one number, and may take the name of an agent"
                    : "quantile takes a number and a share, as in quantile(sales, 0.5)");
      }
      openStatistics++;
      Node body = binder.number(call.part(0));
      openStatistics--;
      Node share = isMean ? null : binder.number(call.part(1));
      if (share != null && ((share.needs & ~Node.LOOPS) != 0 || Statistic.stageOf(share) > 0)) {
        throw share.site.error("the share of a quantile must be a given number");
      }
      Label whose = isMean && call.parts().size() == 2 ? binder.label(call.part(1)) : null;
      if (whose != null && (whose.in(whose.names).needs & Node.AGENT) != 0) {
        throw whose.site.error(
            "an agent is named here by a loop's variable, a column of names, or a name in quotes");
      }
      statistics.add(
          new Statistic(call.site(), statistics.size(), body, share, whose, binder.openLoops()));
      Statistic mean = statistics.get(statistics.size() - 1);
      if (whose == null || !words.isGame) {
        return mean;
      }
      // One agent's mean is over those of its draws that have an equilibrium.
      statistics.add(
          new Statistic(
              call.site(),
              statistics.size(),
              Input.number(call.site(), 1),
              null,
              whose,
              binder.openLoops()));
      return new Arithmetic(
          call.site(), Arithmetic.Operator.OVER, mean, statistics.get(statistics.size() - 1));
    }
  }
}
