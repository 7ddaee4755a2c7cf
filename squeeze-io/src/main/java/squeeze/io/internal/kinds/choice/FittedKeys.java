package squeeze.io.internal.kinds.choice;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import squeeze.io.Table;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.model.TableKeys;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Horizon;
import squeeze.io.internal.language.Inputs;
import squeeze.io.internal.language.Players;
import squeeze.io.internal.output.result.Findings;

/**
 * The keys of a formula's model with its estimates in place, as a file of its own would give them.
 */
final class FittedKeys {
  private FittedKeys() {}

  /** Adds the fitted model to a result, unless an input has changed since it was read. */
  static void save(Findings findings, ModelFile file, Map<String, ?> estimates) {
    file.reading
        .changedFile()
        .ifPresentOrElse(
            changed ->
                findings.warn(
                    changed
                        + " has changed since it was read, so there is no fitted model;"
                        + " the estimates are of what it held before"),
            () -> findings.fitted(of(file, estimates)));
  }

  /**
   * Takes the estimates by the keys of their parameters or tables. Any other table is given by its
   * path, or as it is in memory.
   */
  private static Map<String, Object> of(ModelFile file, Map<String, ?> estimates) {

    Map<String, Object> keys = new LinkedHashMap<>(Map.of("format", 2));
    Predicate<String> isArray =
        table ->
            estimates.get(table) instanceof Table own
                && own.columns().get(0).equals(Block.FIRST_LABEL);
    for (String key : file.keys.entries().keySet()) {
      String table = TableKeys.tableOf(key);
      boolean isName =
          !key.contains(".")
              && Keys.maySet(key)
              && !(key.matches("agents|conditions|players|periods") && Keys.isModelKey(file, key))
              && !(key.equals("order") && Players.areIn(file))
              && !(key.equals("discount") && Horizon.isIn(file))
              && !(key.equals(Scenario.INSTRUMENTS) && !Scenario.instruments(file).isEmpty());
      boolean isTable = !isName && (key.equals(table) || key.equals(table + ".file"));
      // A fitted array is written afresh, so nothing need pick its rows and columns.
      boolean isSpent =
          !isTable
              && estimates.containsKey(table)
              && isArray.test(table)
              && !key.equals(table + ".absent");
      if (!key.equals("format")
          && !isSpent
          && !(key.startsWith("parameters.")
              && file.isOverridden(key.substring("parameters.".length()))
              && Keys.maySet(key.substring("parameters.".length())))) {
        Object value =
            estimates.containsKey(isTable ? table : key)
                ? estimates.get(isTable ? table : key)
                : isTable ? file.table(table).origin() : typed(file, key);
        keys.put(
            isTable && !file.keysUnder(table).isEmpty()
                ? table + ".file"
                : isName ? "parameters." + key : key,
            value);
      }
    }
    keys.remove("parameters." + Inputs.AGENT);
    return keys;
  }

  /** What the command line gives is text, which a file would give as a number or a list. */
  private static Object typed(ModelFile file, String key) {
    Object value = file.plain(key);
    if (!(value instanceof String text)
        || !file.isOverridden(key)
        || key.matches(
            "payoff|title|.*\\.value(\\..*)?|(definitions|outcomes|aggregates|words)\\..*")) {
      return value;
    }
    boolean isOrder = key.equals("order") && Players.areIn(file);
    return key.matches(
                "constraints|conditions|calibrate\\.targets|estimate\\.(moments|inequalities|standard_errors)|.*\\.where\\..*")
            || (isOrder && text.strip().startsWith("["))
        ? file.formulas(key)
        : key.matches("(estimate|calibrate)\\.free|(shocks|unknowns)\\..*\\.per")
                || isOrder
                || key.equals(TableKeys.tableOf(key) + ".label")
            ? file.texts(key)
            : key.matches(
                    "type_range|(dimensions|(estimate|calibrate)\\.bounds)\\..*|unknowns\\..*\\.bounds")
                ? file.texts(key).stream().map(Numbers::plain).toList()
                : Double.isNaN(Numbers.plain(text)) ? text : (Object) Numbers.plain(text);
  }
}
