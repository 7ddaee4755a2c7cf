package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import squeeze.io.internal.language.Arithmetic.Operator;

/**
 * A formula in a loose number, as a slope times one quantity plus a rest. The quantity is free of
 * that number, and all that depends on some things, such as the set, is in it.
 */
final class Linearity {
  final Node slope;
  final Node quantity;
  final Node rest;

  /** A slope and a rest, either of which may be absent. */
  private record Line(@Nullable Node slope, @Nullable Node rest) {
    Line map(UnaryOperator<Node> change) {
      return new Line(
          slope == null ? null : change.apply(slope), rest == null ? null : change.apply(rest));
    }

    Line plus(Line other) {
      return new Line(sum(slope, other.slope), sum(rest, other.rest));
    }
  }

  Linearity(Node slope, Node quantity, Node rest) {
    this.slope = slope;
    this.quantity = quantity;
    this.rest = rest;
  }

  /**
   * Returns a formula in that form, if it has it. Takes the needs of the loose number and of those
   * things.
   */
  static Optional<Linearity> of(Node body, long loose, long things) {
    Map<String, Node> quantities = new LinkedHashMap<>();
    Line line = line(body, loose, things, quantities);
    return line == null || line.slope == null || quantities.size() != 1
        ? Optional.empty()
        : Optional.of(
            new Linearity(
                line.slope,
                quantities.values().iterator().next(),
                line.rest == null ? Input.number(body.site, 0) : line.rest));
  }

  private static @Nullable Node sum(@Nullable Node a, @Nullable Node b) {
    return a == null ? b : b == null ? a : new Arithmetic(a.site, Operator.PLUS, a, b);
  }

  private static @Nullable Line line(
      Node node, long loose, long things, Map<String, Node> quantities) {
    if ((node.needs & things) == 0) {
      return new Line(null, node);
    }
    if (node instanceof Applied minus && minus.curve == Applied.Curve.MINUS) {
      Line inner = line(minus.argument, loose, things, quantities);
      return inner == null
          ? null
          : inner.map(part -> new Applied(node.site, Applied.Curve.MINUS, part));
    }
    if ((node.needs & loose) == 0) {
      return quantity(List.of(node), quantities);
    }
    if (!(node instanceof Arithmetic both)) {
      return null;
    }
    if (both.operator == Operator.PLUS) {
      return ofSum(both, loose, things, quantities);
    }
    boolean isLeft = (both.right.needs & things) == 0;
    if (!(both.operator == Operator.TIMES
        ? isLeft || (both.left.needs & things) == 0
        : both.operator == Operator.OVER && isLeft)) {
      return null;
    }
    Line inner = line(isLeft ? both.left : both.right, loose, things, quantities);
    return inner == null
        ? null
        : inner.map(
            part ->
                new Arithmetic(node.site, both.operator, part, isLeft ? both.right : both.left));
  }

  /** A quantity is known by how it is written. */
  private static Line quantity(List<Node> terms, Map<String, Node> quantities) {
    quantities.putIfAbsent(
        terms.stream()
            .map(term -> term.words().replace(" ", "").replaceAll("^\\((.*)\\)$", "$1"))
            .collect(Collectors.joining("+")),
        terms.stream().reduce((a, b) -> new Arithmetic(a.site, Operator.PLUS, a, b)).orElseThrow());
    return new Line(Input.number(terms.get(0).site, 1), null);
  }

  /** In {@code p - wages - freight}, the two costs together are the quantity. */
  private static @Nullable Line ofSum(
      Node sum, long loose, long things, Map<String, Node> quantities) {
    List<Node> terms = new ArrayList<>();
    flatten(sum, terms);
    List<Node> own =
        terms.stream()
            .filter(term -> (term.needs & loose) == 0 && (term.needs & things) != 0)
            .toList();
    Line all = new Line(null, null);
    if (own.size() > 1) {
      all = quantity(own, quantities);
      terms.removeAll(own);
    }
    for (Node term : terms) {
      Line next = line(term, loose, things, quantities);
      if (next == null) {
        return null;
      }
      all = all.plus(next);
    }
    return all;
  }

  private static void flatten(Node node, List<Node> terms) {
    if (node instanceof Arithmetic both && both.operator == Operator.PLUS) {
      both.parts.forEach(part -> flatten(part, terms));
    } else {
      terms.add(node);
    }
  }
}
