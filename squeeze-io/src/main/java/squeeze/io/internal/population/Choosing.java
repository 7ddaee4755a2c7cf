package squeeze.io.internal.population;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import squeeze.core.Interaction;
import squeeze.io.internal.language.Cutoffs;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Given;
import squeeze.io.internal.language.Scaling;
import squeeze.io.internal.language.Sets;
import squeeze.io.internal.language.Setting;
import squeeze.io.internal.language.Stretches;

/**
 * Finds what the cases of a chunk choose, and keeps that for as long as the numbers stay the same.
 * Any number of threads may use it, each on its own chunk.
 */
final class Choosing {
  private final Subjects subjects;
  private final boolean isSmooth;
  private final boolean isCurved;
  private final Shelf<List<Agent>> drawn = new Shelf<>(Agent::bytes);
  private final Shelf<Chosen> chosen;
  private final Shelf<Stretches> stretches = new Shelf<>(own -> 56L * own.size());
  private final Shelf<Chooser> choosers = new Shelf<>(own -> 0);
  private final Shelf<PolicyChooser> policies = new Shelf<>(own -> 0);
  private final Shelf<Optional<Scaling>> scalings = new Shelf<>(own -> 0);

  /**
   * A chunk's choices, and what has been worked out of them at the numbers that they were made at.
   */
  static final class Chosen {
    final Choices choices;
    volatile @Nullable Frame frame;

    Chosen(Choices choices) {
      this.choices = choices;
    }
  }

  /**
   * What some agents do.
   *
   * @param frame has a row for each of the sets
   * @param spans where along the types each set is chosen; null if each agent has one type
   */
  record Conduct(Chosen chosen, Sets sets, Frame frame, @Nullable Stretches spans) {}

  Choosing(Subjects subjects, boolean isSmooth, boolean isCurved) {
    this.isCurved = isCurved;
    this.subjects = subjects;
    this.isSmooth = isSmooth;
    chosen = new Shelf<>(own -> own.choices.sets.size() * (80 + subjects.units() / 8L));
  }

  /** Returns a chunk's agents, who are drawn again only if their own fixed costs change. */
  List<Agent> agents(int chunk, Given given, Supplier<List<Agent>> draw) {
    return drawn.get(chunk, Objects.requireNonNullElse(given.fixedCosts(), new double[0]), draw);
  }

  /**
   * Keeps the sets that are chosen at some numbers, and moves their cutoffs to those of a setting.
   */
  Conduct at(int chunk, List<Agent> agents, Setting setting, Given chosenAt, boolean isRough) {
    Object[] base = {chosenAt.numbers(), isRough};
    Chosen known = chosen.get(chunk, base, () -> new Chosen(choose(agents, chosenAt, isRough)));
    Frame frame = Agent.frame(setting, agents).withSets(known.choices.sets);
    Frame last = known.frame;
    if (last != null && !setting.isTraced()) {
      frame.remembering(last);
    }
    Stretches spans =
        !isSmooth
            ? null
            : stretches.get(
                chunk,
                new Object[] {base, setting.given.numbers()},
                () ->
                    isCurved
                        ? Cutoffs.stretches(
                            frame,
                            subjects.formulas().payoff(),
                            subjects.types().orElseThrow(),
                            known.choices.starts,
                            !Arrays.deepEquals(chosenAt.numbers(), setting.given.numbers()))
                        : Stretches.along(
                            frame, scaling(setting.given), subjects.types().orElseThrow()));
    return new Conduct(known, known.choices.sets, frame, spans);
  }

  /** Returns the conduct of agents who keep the baseline's sets, type by type. */
  static Conduct held(List<Agent> agents, Setting setting, Conduct before) {
    return new Conduct(
        before.chosen,
        before.sets,
        Agent.frame(setting, agents).withSets(before.sets).beside(before.frame),
        before.spans);
  }

  /** Returns a conduct with, beside each of its rows, what the same agent and types did before. */
  Conduct paired(Conduct now, Conduct before) {
    if (now.spans == null || before.spans == null) {
      now.frame.beside(before.frame);
      return now;
    }
    Stretches.Overlay both = now.spans.over(now.sets, before.spans, before.sets, subjects.units());
    return new Conduct(
        now.chosen,
        both.own(),
        now.frame.withOtherSets(both.own()).beside(before.frame.withOtherSets(both.others())),
        both.pieces());
  }

  /** Returns the ways in which the agents' items interact. */
  Set<Interaction> interactions(List<Agent> agents, Conduct conduct, Given chosenAt) {
    Choices choices = conduct.chosen.choices;
    if (isSmooth && !isCurved) {
      policies(chosenAt).prove(agents, choices);
    } else if (!isSmooth) {
      chooser(chosenAt).prove(agents, choices);
    }
    return choices.interactions;
  }

  private Scaling scaling(Given given) {
    Formulas formulas = subjects.formulas();
    return scalings
        .get(0, given.numbers(), () -> Scaling.of(formulas.payoff(), formulas.at(given).top))
        .orElseThrow(
            () ->
                formulas
                    .payoff()
                    .site
                    .error(
                        "this scales with one power of z at the starting values, but not at others;"
                            + " start from values that have no such tie"));
  }

  private Chooser chooser(Given given) {
    return choosers.get(0, given.numbers(), () -> subjects.chooser(given));
  }

  private PolicyChooser policies(Given given) {
    return policies.get(
        0, given.numbers(), () -> ((FormulaChooser) chooser(given)).policies(scaling(given)));
  }

  private Choices choose(List<Agent> agents, Given given, boolean isRough) {
    if (isCurved) {
      return new CurveChooser(
              (FormulaChooser) chooser(given),
              subjects.formulas().payoff(),
              subjects.types().orElseThrow())
          .choose(agents, isRough, subjects::isStopped);
    }
    return isSmooth ? policies(given).choose(agents) : chooser(given).chooseAll(agents);
  }
}
