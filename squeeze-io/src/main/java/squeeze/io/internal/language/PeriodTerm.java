package squeeze.io.internal.language;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * One term of a period's payoff, as factors that are the same in all periods times the rest. Summed
 * over the periods by itself, a rest that all agents share is built only once, and one that is
 * linear stays so.
 */
record PeriodTerm(List<Node> factors, Node rest) {
  /** Takes whether the node lies in no loop but that of the periods. */
  static Stream<PeriodTerm> of(Node node, boolean isOutermost) {
    if (!node.hasSet()) {
      return Stream.of(new PeriodTerm(List.of(), node));
    }
    if (isOutermost && node instanceof Reference use && use.definition.isOneOfEach()) {
      return of(use.definition.body, true);
    }
    if (node instanceof Arithmetic sum && sum.operator == Operator.PLUS) {
      return Stream.concat(of(sum.left, isOutermost), of(sum.right, isOutermost));
    }
    if (node instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      return of(minus.argument, isOutermost).map(own -> own.times(Input.number(node.site, -1)));
    }
    if (node instanceof Arithmetic product
        && product.operator == Operator.TIMES
        && product.left.hasSet() != product.right.hasSet()) {
      Node factor = product.left.hasSet() ? product.right : product.left;
      List<PeriodTerm> terms =
          of(product.left.hasSet() ? product.left : product.right, isOutermost).toList();
      if (terms.size() > 1 || (factor.needs & Node.LOOPS) == 0 || !terms.get(0).factors.isEmpty()) {
        return terms.stream().map(own -> own.times(factor));
      }
    }
    if (node instanceof Fold fold && fold.operator == Operator.PLUS) {
      List<PeriodTerm> terms = of(fold.body, false).toList();
      if (terms.size() > 1 || !terms.get(0).factors.isEmpty()) {
        return terms.stream()
            .map(
                own ->
                    new PeriodTerm(
                        own.factors, new Fold(own.rest.site, Operator.PLUS, own.rest, fold.loops)));
      }
    }
    return Stream.of(new PeriodTerm(List.of(), node));
  }

  private PeriodTerm times(Node factor) {
    return (factor.needs & Node.LOOPS) == 0
        ? new PeriodTerm(Stream.concat(factors.stream(), Stream.of(factor)).toList(), rest)
        : new PeriodTerm(factors, new Arithmetic(rest.site, Operator.TIMES, factor, rest));
  }

  /** Returns the factors times a function of the rest. */
  Node around(UnaryOperator<Node> function) {
    return factors.stream()
        .reduce(
            function.apply(rest),
            (term, factor) -> new Arithmetic(rest.site, Operator.TIMES, factor, term));
  }
}
