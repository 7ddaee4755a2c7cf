package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;

/**
 * The equations of {@code [estimate]}, with the model on the left and the data on the right.
 * Immutable once bound.
 */
public final class Moments {
  private static final int MOST = 5000;

  private final List<Equation> equations = new ArrayList<>();
  private final List<Equation> errors = new ArrayList<>();

  /** Binds the moments, and formulas for their standard errors. */
  void bind(
      List<Syntax> moments, List<Syntax> standardErrors, Scope scope, Supplier<Binder> ofData) {
    for (Syntax moment : moments) {
      Equation equation =
          Equation.of(moment, "a moment is an equation, as in mean(plants) == 1.5", scope::binder);
      if (!isModels(equation.left()) || isModels(equation.right())) {
        throw equation
            .site()
            .error(
                "the model's mean(...) or quantile(...) goes on the left, and the data on the"
                    + " right");
      }
      equations.add(equation);
    }
    for (Syntax error : standardErrors) {
      Definition size =
          Equation.sides(error, error.loops().isEmpty() ? List.of(error) : error.parts(), ofData)
              .get(0);
      errors.add(Equation.between(error.site(), size, size));
    }
    if (equations.stream().mapToLong(equation -> equation.left().size()).sum() > 100L * MOST) {
      throw tooMany();
    }
  }

  private static boolean isModels(Definition side) {
    return Statistic.stageOf(side) > 0 || side.isSolved();
  }

  private InputException tooMany() {
    return equations.get(0).left().site.error("there may be at most " + MOST + " moments");
  }

  /** Returns the statistics that they need. */
  public List<Statistic> statistics() {
    return Statistic.within(equations.stream().map(Equation::left).toList());
  }

  private static double[] listed(
      List<Equation> all, Function<Equation, Definition> side, Setting setting) {
    return all.stream()
        .flatMapToDouble(
            equation ->
                Arrays.stream(
                    Grids.select(
                        setting.top.numbers(side.apply(equation)), equation.places(setting))))
        .toArray();
  }

  /** Returns the left sides, in the order written, from a setting that has all the statistics. */
  public double[] model(Setting setting) {
    return listed(equations, Equation::left, setting);
  }

  /** Returns the right sides. */
  public double[] data(Setting setting) {
    return listed(equations, Equation::right, setting);
  }

  /** Returns the standard errors that were given; none if none were. */
  public double[] errors(Setting setting) {
    return listed(errors, Equation::left, setting);
  }

  /** Returns each moment's left side in words, with its labels. */
  public List<String> names(Setting setting) {
    List<String> names = new ArrayList<>();
    for (Equation equation : equations) {
      Definition left = equation.left();
      for (int at : equation.places(setting)) {
        names.add(left.name + (left.isArray() ? ": " + left.label(at) : ""));
      }
    }
    if (names.size() > MOST) {
      throw tooMany();
    }
    return names;
  }
}
