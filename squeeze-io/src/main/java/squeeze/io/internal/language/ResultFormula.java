package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.language.Syntax.Form;

/**
 * A formula in a result: its scalars, and its columns by the labels of their rows. Outcomes,
 * aggregates and unknowns go by their own names too. Immutable.
 */
public final class ResultFormula {
  private static final List<String> REDUCTIONS = List.of("sum", "mean", "max", "min");
  private static final List<String> CURVES =
      List.of("exp", "log", "sqrt", "abs", "lambertw", "normcdf");

  private final Syntax syntax;

  /** Names that stand for labels. */
  private final Map<String, List<String>> bound;

  private ResultFormula(Syntax syntax, Map<String, List<String>> bound) {
    this.syntax = syntax;
    this.bound = bound;
  }

  /** Reads a formula. */
  public static ResultFormula of(String where, String text) {
    Syntax syntax = Parser.parse(where, text);
    syntax.walk(
        part -> {
          if (part.is(Form.CALL)
              && !REDUCTIONS.contains(part.word())
              && !CURVES.contains(part.word())) {
            throw part.site()
                .error(
                    Messages.unknown(
                        "function",
                        part.word(),
                        Stream.concat(REDUCTIONS.stream(), CURVES.stream()).toList()));
          }
        });
    return new ResultFormula(syntax, Map.of());
  }

  /** Returns the formula in which a name stands for some labels. */
  public ResultFormula with(String name, List<String> labels) {
    Map<String, List<String>> more = new HashMap<>(bound);
    more.put(name, labels);
    return new ResultFormula(syntax, more);
  }

  private ResultFormula part(Syntax own) {
    return new ResultFormula(own, bound);
  }

  /** Returns its negative. */
  public ResultFormula negated() {
    return part(Syntax.of(Form.OPERATOR, "-", syntax.site(), syntax));
  }

  /** Returns formulas that are all at least 0 just where this comparison holds. */
  public List<ResultFormula> slacks() {
    if (syntax.is(Form.OPERATOR, "and")) {
      return syntax.parts().stream().flatMap(own -> part(own).slacks().stream()).toList();
    }
    if (!syntax.is(Form.OPERATOR, "<=", ">=", "==", "<", ">")) {
      throw syntax.site().error("this must be a comparison, with <=, >= or ==");
    }
    ResultFormula excess =
        part(
            Syntax.of(
                Form.OPERATOR,
                "+",
                syntax.site(),
                syntax.part(0),
                part(syntax.part(1)).negated().syntax));
    return syntax.word().equals("==")
        ? List.of(excess, excess.negated())
        : List.of(syntax.word().startsWith(">") ? excess : excess.negated());
  }

  /** Returns it as it was written, with labels in place of the names that stand for them. */
  public String text() {
    Site whole = syntax.site();
    NavigableMap<Integer, Syntax> names = new TreeMap<>();
    syntax.walk(
        part -> {
          if (isBound(part)) {
            names.put(part.site().from(), part);
          }
        });
    StringBuilder text = new StringBuilder(whole.text().substring(whole.from(), whole.to()));
    names
        .descendingMap()
        .values()
        .forEach(
            name ->
                text.replace(
                    name.site().from() - whole.from(),
                    name.site().to() - whole.from(),
                    labels(name).stream().collect(Collectors.joining("', '", "'", "'"))));
    return text.toString().replaceAll("\\s+", " ");
  }

  /** Returns what two spellings of one formula have in common. */
  public String identity() {
    return Names.fold(text()).replace('"', '\'').replace(" ", "");
  }

  private boolean isBound(Syntax part) {
    return part.is(Form.NAME) && bound.containsKey(part.word());
  }

  private List<String> labels(Syntax part) {
    if (!isBound(part) && !part.is(Form.TEXT) && !part.is(Form.NUMBER)) {
      throw part.site()
          .error(
              part.is(Form.NAME, "each")
                  ? "this needs the key each, which names a selector"
                  : "a label is written in quotes, as in welfare['A']");
    }
    return isBound(part) ? Objects.requireNonNull(bound.get(part.word())) : List.of(part.word());
  }

  /**
   * Evaluates it.
   *
   * @throws squeeze.io.InputException if the result has no such number
   */
  public double at(ResultCells result) {
    String word = syntax.word();
    if (syntax.is(Form.NUMBER)) {
      return Double.parseDouble(word);
    }
    if (isReference()) {
      return result.one(word, subscripts(), syntax.site());
    }
    if (syntax.is(Form.CALL) && REDUCTIONS.contains(word)) {
      DoubleSummaryStatistics all =
          syntax.parts().stream().flatMapToDouble(own -> part(own).all(result)).summaryStatistics();
      return switch (word) {
        case "sum" -> all.getSum();
        case "mean" -> all.getSum() / all.getCount();
        case "max" -> all.getMax();
        default -> all.getMin();
      };
    }
    if (syntax.is(Form.CALL) && syntax.parts().size() == 1) {
      return Applied.Curve.valueOf(word.toUpperCase(Locale.ROOT))
          .at(part(syntax.part(0)).at(result));
    }
    if (syntax.is(Form.OPERATOR, "==", "!=")
        && syntax.parts().stream().anyMatch(own -> isBound(own) || own.is(Form.TEXT))) {
      List<String> sides =
          syntax.parts().stream()
              .map(this::labels)
              .map(own -> Names.fold(own.get(own.size() - 1)))
              .toList();
      return sides.get(0).equals(sides.get(1)) == word.equals("==") ? 1 : 0;
    }
    if (!syntax.is(Form.OPERATOR) || word.equals("in")) {
      throw syntax
          .site()
          .error(
              "a number must stand here, made of the result's by arithmetic, a function of one"
                  + " number, or sum, mean, max or min");
    }
    double a = part(syntax.part(0)).at(result);
    double b = syntax.parts().size() == 1 ? 0 : part(syntax.part(1)).at(result);
    return switch (word) {
      case "+" -> a + b;
      case "-" -> -a;
      case "*" -> a * b;
      case "/" -> a / b;
      case "^" -> Math.pow(a, b);
      default -> holds(word, a, b) ? 1 : 0;
    };
  }

  private static boolean holds(String test, double a, double b) {
    return switch (test) {
      case "<" -> a < b;
      case "<=" -> a <= b;
      case ">" -> a > b;
      case ">=" -> a >= b;
      case "==" -> a == b;
      case "!=" -> a != b;
      case "and" -> a != 0 && b != 0;
      case "or" -> a != 0 || b != 0;
      default -> a == 0;
    };
  }

  private boolean isReference() {
    return (syntax.is(Form.NAME) && !isBound(syntax)) || syntax.is(Form.SUBSCRIPTED);
  }

  private List<String> subscripts() {
    return syntax.parts().stream().flatMap(own -> labels(own).stream()).toList();
  }

  /**
   * Returns the numbers of an argument of a reduction: of all the rows that it names, of a
   * generator, or just itself.
   */
  private DoubleStream all(ResultCells result) {
    return isReference()
        ? Arrays.stream(result.all(syntax.word(), subscripts(), syntax.site()))
        : syntax.is(Form.GENERATOR) ? generated(result, 0) : DoubleStream.of(at(result));
  }

  private DoubleStream generated(ResultCells result, int depth) {
    if (depth == syntax.loops().size()) {
      return DoubleStream.of(part(syntax.part(0)).at(result));
    }
    Syntax.For loop = syntax.loops().get(depth);
    return result.rows(loop.range().word(), loop.range().site()).stream()
        .map(labels -> with(loop.variable().word(), labels))
        .filter(row -> loop.conditions().stream().allMatch(test -> row.part(test).at(result) != 0))
        .flatMapToDouble(row -> row.generated(result, depth + 1));
  }
}
