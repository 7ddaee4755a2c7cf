package squeeze.io.internal.kinds.choice;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.core.Curves;
import squeeze.core.Interaction;
import squeeze.core.ItemSet;
import squeeze.core.Lines;
import squeeze.core.Method;
import squeeze.core.Objective;
import squeeze.core.Policy;
import squeeze.core.Range;
import squeeze.core.ScaledObjective;
import squeeze.core.Solver;
import squeeze.core.Term;
import squeeze.core.TypedObjective;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.AsWritten;
import squeeze.io.internal.language.Frame;
import squeeze.io.internal.language.Node;
import squeeze.io.internal.language.Split;
import squeeze.io.internal.language.Traits;
import squeeze.io.internal.language.TypeLaw;
import squeeze.io.internal.run.Call;

/** How the policy of a formula is found, which depends on where the type stands in it. */
final class FormulaPolicy implements Payoff.Typed {
  static final String NEEDS_RANGE =
      "this is not g(z) V(S) - F(S) with a g that is proved to rise, so its policy needs a finite"
          + " type_range = [from, to], or [types] with a maximum";

  /** Past this, a type or a factor stands for infinity. */
  private static final double HUGE = 1e75;

  /** What is proved about the type. */
  private enum Crossing {
    LINES(
        "Each set's payoff is a straight line in one rising function of z, so a policy is exact."),
    NESTED("Every marginal value moves one way with z, and best sets nest, so a policy is exact."),
    CURVES(
        "Two sets' payoffs may cross more than once in z, so a policy is proved from bounds on how"
            + " they bend."),
    NONE(
        "The type enters a best value other than through its cost, so a policy rests on exact"
            + " answers at single types, and is not proved between them.");

    final String proof;

    Crossing(String proof) {
      this.proof = proof;
    }
  }

  private final TypedObjective objective;
  private final Interaction interaction;
  private final Crossing crossing;

  /** The objective is the payoff over this power of the type. */
  private final double divided;

  /**
   * Whether items are substitutes whose marginal values all rise with the type, as generalised
   * squeezing needs.
   */
  private final boolean rises;

  private FormulaPolicy(
      TypedObjective objective, Interaction interaction, Crossing crossing, double divided) {
    this(objective, interaction, crossing, divided, false);
  }

  private FormulaPolicy(
      TypedObjective objective,
      Interaction interaction,
      Crossing crossing,
      double divided,
      boolean rises) {
    this.rises = rises;
    this.objective = objective;
    this.interaction = interaction;
    this.crossing = crossing;
    this.divided = divided;
  }

  static Range range(ModelFile file) {
    return file.range(
        "type_range", new Rule("from 0 to 1e100", type -> type >= 0 && type <= 1e100));
  }

  /** Returns how, unless that needs a range of types which the model lacks. */
  static Optional<FormulaPolicy> of(ChoiceModel model, Call call) {
    Traits traits = model.ownTraits(call);
    Supplier<Frame> agent = () -> model.setting().of(traits);
    Optional<Range> range =
        call.file().has("type_range") ? Optional.of(range(call.file())) : Optional.empty();
    Split split = new Split(List.of("z"), agent.get(), false);
    Node payoff = model.formulas().payoff();
    Function<Map<Split.Factor, Node>, Optional<FormulaPolicy>> asLines =
        parts -> lines(parts, split.asWritten(payoff, parts), agent, range, model);
    Optional<Range> bounded = model.types.filter(TypeLaw::isBounded).map(TypeLaw::support);
    return split
        .of(payoff)
        .flatMap(asLines)
        .or(
            () ->
                payoff.needsKnownType()
                    ? Optional.empty()
                    : split.keepingFunctions(payoff).flatMap(asLines))
        .or(() -> range.or(() -> bounded).map(types -> unscaled(model, agent, types)));
  }

  /**
   * Parts that are the same for all sets drop out. Of two that are left, one is divided by the
   * other's power of the type.
   */
  private static Optional<FormulaPolicy> lines(
      Map<Split.Factor, Node> parts,
      AsWritten written,
      Supplier<Frame> agent,
      Optional<Range> range,
      ChoiceModel model) {
    int units = model.setting().units;
    List<Split.Factor> factors =
        parts.keySet().stream()
            .filter(factor -> Objects.requireNonNull(parts.get(factor)).hasSet())
            .sorted(
                Comparator.<Split.Factor>comparingInt(factor -> factor.others().size())
                    .thenComparing(factor -> factor.powers().get(0)))
            .collect(Collectors.toList());
    if (factors.isEmpty() || !factors.get(0).others().isEmpty()) {
      factors.add(0, new Split.Factor(List.of(0.0), List.of()));
    }
    if (factors.size() > 2) {
      return Optional.empty();
    }
    Frame atOne = agent.get().withType(1);
    Term[] terms =
        IntStream.range(0, 2)
            .mapToObj(
                at ->
                    at < factors.size() && parts.containsKey(factors.get(at))
                        ? parts.get(factors.get(at))
                        : null)
            .map(part -> part != null && part.hasSet() ? atOne.term(part) : Term.constant(units, 0))
            .toArray(Term[]::new);
    double divided = factors.get(0).powers().get(0);
    double power = factors.size() == 1 ? 1 : factors.get(1).powers().get(0) - divided;
    List<Node> others = factors.get(factors.size() - 1).others();
    Range types = range.orElse(new Range(0, Double.POSITIVE_INFINITY));
    written.checkDroppedParts(agent, types);
    if (others.isEmpty()) {
      DoubleFunction<Term> whole = written.whereNeeded(terms[1], terms[0], divided, agent, types);
      Optional<double[]> weights = whole == null ? terms[0].weights() : Optional.empty();
      TypedObjective objective =
          range.isEmpty() && weights.isPresent() && !model.isConstrained() && !terms[1].restricts()
              ? ScaledObjective.of(
                      terms[1].withoutConstant(),
                      Arrays.stream(weights.get()).map(weight -> 0 - weight).toArray())
                  .withTypeExponent(power)
              : new Lines(terms[1], terms[0], types, type -> Math.pow(type, power), whole);
      return Optional.of(exact(objective, whole == null, Stream.of(terms), divided));
    }
    Node factor = Split.product(power, others);
    DoubleUnaryOperator value = type -> agent.get().withType(type).numbers(factor)[0];
    Range finite =
        range.isPresent()
                && types.from() > 0
                && Double.isFinite(
                    value.applyAsDouble(types.from()) + value.applyAsDouble(types.to()))
            ? types
            : finiteRange(factor, agent, types);
    int trend = agent.get().withTypeIn(finite).term(factor).trend();
    // A factor that stays at 0 hides an infinite term there, so other sets are allowed.
    double inside = 1e-9 * Math.min(1 + finite.from(), finite.to() - finite.from());
    if (trend == 0
        || (finite.to() < types.to()
            && finite.to() < HUGE
            && Math.abs(value.applyAsDouble(finite.to())) < HUGE)
        || (value.applyAsDouble(finite.from() + inside) * value.applyAsDouble(finite.to() - inside)
                == 0
            && !terms[1].isFinite())) {
      return Optional.empty();
    }
    Term slope = terms[1].times(trend);
    Lines lines =
        new Lines(
            slope,
            terms[0],
            types,
            type ->
                trend * value.applyAsDouble(Math.max(finite.from(), Math.min(finite.to(), type))),
            written.whereNeeded(slope, terms[0], divided, agent, finite));
    Stream<Term> ends = FormulaPayoff.signed(slope, lines.factors());
    return Optional.of(
        exact(lines, lines.whole() == null, Stream.concat(Stream.of(terms[0]), ends), divided));
  }

  /** Takes whether the payoff is just a sum of some terms with positive factors, and those. */
  private static FormulaPolicy exact(
      TypedObjective objective, boolean isSum, Stream<Term> terms, double divided) {
    return new FormulaPolicy(
        objective,
        isSum ? FormulaPayoff.interaction(terms) : Interaction.MIXED,
        Crossing.LINES,
        divided);
  }

  /**
   * Pulls the ends of a range in until a function of the type has no infinite part there, as exp(z)
   * or log(z) may.
   */
  private static Range finiteRange(Node factor, Supplier<Frame> agent, Range types) {
    DoublePredicate isFinite =
        type -> Math.abs(agent.get().withType(type).numbers(factor)[0]) < 1e200;
    double to = Math.min(types.to(), 1e100);
    while (to > 1 && !isFinite.test(to)) {
      to /= 2;
    }
    return new Range(isFinite.test(types.from()) ? types.from() : Math.min(to, 1e-100), to);
  }

  /**
   * With complements whose marginal values all move one way with the type, best sets nest, and two
   * that nest cross once. Anything else is proved as {@link Curves}.
   */
  private static FormulaPolicy unscaled(ChoiceModel model, Supplier<Frame> agent, Range types) {
    Node payoff = model.formulas().payoff();
    DoubleFunction<Term> atType = type -> agent.get().withType(type).term(payoff);
    if (payoff.needsKnownType()) {
      return new FormulaPolicy(
          new AtEachType(types, type -> atType.apply(type).objective(), false),
          Interaction.MIXED,
          Crossing.NONE,
          0);
    }
    Term throughout = agent.get().withTypeIn(types).term(payoff);
    Interaction interaction = throughout.interactionThroughout();
    int trend = model.isConstrained() ? 0 : throughout.marginalTrend();
    return trend != 0 && interaction == Interaction.COMPLEMENTS
        ? new FormulaPolicy(
            new AtEachType(types, type -> atType.apply(type).objective(), true),
            interaction,
            Crossing.NESTED,
            0)
        : new FormulaPolicy(
            new Curves(types, atType, agent.get().withTypeFactoredIn(types).term(payoff)),
            interaction,
            Crossing.CURVES,
            0,
            trend > 0 && interaction == Interaction.SUBSTITUTES);
  }

  private record AtEachType(
      Range types, DoubleFunction<Objective> payoff, boolean hasStrongCrossingInType)
      implements TypedObjective {
    @Override
    public Objective at(double type) {
      return payoff.apply(type);
    }
  }

  /** Says what is proved about the type. */
  String proof() {
    return crossing.proof;
  }

  @Override
  public TypedObjective objective() {
    return objective;
  }

  @Override
  public Interaction interaction() {
    return interaction;
  }

  @Override
  public Policy policy(Solver solver) {
    Solver trusting = solver.withPromiseTest(false);
    Method method = solver.method();
    if (crossing == Crossing.LINES
        || (crossing == Crossing.CURVES
            && (method == Method.AUTO || method == Method.BRUTE_FORCE))) {
      return trusting.policy(objective);
    }
    boolean squeezes = rises && method == Method.BRANCHING;
    TypedObjective alike =
        new AtEachType(objective.types(), this::asThroughout, objective.hasStrongCrossingInType());
    return squeezes
        ? trusting.policy(alike).joined()
        : trusting.searchCutoffs(Methods.isOfThePapers(method) ? alike : objective);
  }

  /**
   * The papers' methods need one interaction at all types. At one type alone another may be proved,
   * or none, as where a cap does not bind and leaves a term that is linear.
   */
  private Objective asThroughout(double type) {
    Objective own = objective.at(type);
    return own.interaction() == interaction
        ? own
        : new Objective() {
          @Override
          public int items() {
            return own.items();
          }

          @Override
          public Interaction interaction() {
            return interaction;
          }

          @Override
          public double value(ItemSet set) {
            return own.value(set);
          }

          @Override
          public double[] marginals(ItemSet set, int[] items) {
            return own.marginals(set, items);
          }
        };
  }

  @Override
  public double gap(Policy.Interval interval) {
    return interval.gap() == 0
        ? 0
        : interval.gap() * Math.pow(divided > 0 ? interval.to() : interval.from(), divided);
  }
}
