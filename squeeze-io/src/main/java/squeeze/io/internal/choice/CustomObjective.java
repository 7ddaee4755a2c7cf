package squeeze.io.internal.choice;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import squeeze.core.Objective;
import squeeze.core.ScaledObjective;
import squeeze.core.TypedObjective;
import squeeze.io.InputException;
import squeeze.io.ModelInputs;
import squeeze.io.internal.Messages;
import squeeze.io.internal.Session;
import squeeze.io.internal.input.Names;
import squeeze.io.internal.input.Rule;
import squeeze.io.internal.input.TableFile;

/** Gives a user's objective the model file's parameters and tables, and checks what comes back. */
final class CustomObjective implements ModelInputs {
  private final ChoiceModel model;
  private final Set<String> read = new HashSet<>();

  private CustomObjective(ChoiceModel model) {
    this.model = model;
  }

  /** Returns an objective or a typed objective. */
  static Object load(ChoiceModel model) {
    Session session = model.session;
    Function<ModelInputs, Object> factory =
        session
            .request
            .objective()
            .or(
                () ->
                    session
                        .request
                        .option("objective")
                        .map(
                            path ->
                                SourceCompiler.factory(
                                    session.open(
                                        Messages.path(path, "--objective"),
                                        4 << 20,
                                        "--objective"))))
            .orElseThrow(
                () ->
                    new InputException(
                        session.request.input() + ": a custom model needs --objective FILE.java"));
    CustomObjective inputs = new CustomObjective(model);
    Object payoff;
    int items;
    try {
      payoff = factory.apply(inputs);
      items =
          payoff instanceof TypedObjective typed
              ? typed.at(typed.types().from()).items()
              : payoff instanceof Objective plain ? plain.items() : -1;
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InputException(
          lineOf(e, session) + "building the objective threw " + Messages.printable(e.toString()),
          e);
    }
    if (items != model.labels.size()) {
      throw new InputException(
          "the objective must be an Objective or a TypedObjective of "
              + model.labels.size()
              + " items, as in the items table, but "
              + (items < 0 ? "is neither" : "has " + items));
    }
    if (payoff instanceof TypedObjective typed
        && !(payoff instanceof ScaledObjective)
        && !(Double.isFinite(typed.types().to() - typed.types().from())
            && typed.types().to() - typed.types().from() > 1e-9 * Math.abs(typed.types().from()))) {
      throw new InputException(
          "the objective's range of types must be finite and have some width, but is "
              + typed.types().from()
              + " to "
              + typed.types().to());
    }
    if (payoff instanceof TypedObjective && model.file.has("type_exponent")) {
      throw model.file.error(
          "type_exponent",
          "this objective takes the type itself; move the exponent to [parameters]");
    }
    for (String parameter : model.file.keysUnder("parameters")) {
      if (model.file.isOverridden("parameters." + parameter) && !inputs.read.contains(parameter)) {
        throw model.file.error(
            "parameters." + parameter,
            "the objective reads no such parameter; " + Messages.suggest(parameter, inputs.read));
      }
    }
    return payoff;
  }

  /** Returns the line of the user's source from which an exception came, if it did. */
  static String lineOf(Throwable thrown, Session session) {
    String source = session.request.option("objective").orElse("");
    return Arrays.stream(thrown.getStackTrace())
        .filter(
            frame -> frame.getFileName() != null && Path.of(source).endsWith(frame.getFileName()))
        .findFirst()
        .map(frame -> source + ", line " + frame.getLineNumber() + ": ")
        .orElse("");
  }

  @Override
  public List<String> items() {
    return model.labels;
  }

  @Override
  public double number(String parameter) {
    read.add(parameter);
    return model.file.number("parameters." + parameter, Rule.FINITE.orInfinite());
  }

  @Override
  public String text(String parameter) {
    read.add(parameter);
    return model.file.text("parameters." + parameter);
  }

  @Override
  public double[] itemColumn(String column) {
    return model.itemColumn(column);
  }

  @Override
  public double[] column(String table, String column) {
    return cells(table, column, (row, at) -> row.number(at, Rule.FINITE.orInfinite())).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  @Override
  public List<String> labels(String table, String column) {
    return cells(table, column, TableFile.Row::name);
  }

  private <T> List<T> cells(
      String table, String column, BiFunction<TableFile.Row, Integer, T> cell) {
    TableFile file = model.file.table("tables." + table).open(List.of(column));
    int at = file.require(column);
    List<T> cells = new ArrayList<>();
    file.forEach(row -> cells.add(cell.apply(row, at)));
    return cells;
  }

  @Override
  public double[][] matrix(String table, List<String> markets) {
    return model.matrix(
        model.file.table("tables." + table),
        Names.of("market", markets),
        "value",
        Rule.FINITE.orInfinite());
  }
}
