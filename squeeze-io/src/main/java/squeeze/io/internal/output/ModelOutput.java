package squeeze.io.internal.output;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import squeeze.io.internal.input.ModelFile;

/** Writes the model file and tables of a calibrated folder. */
public final class ModelOutput {
  private ModelOutput() {}

  /**
   * Adds a model file with these keys and tables, and the kind and scenarios of the one it came
   * from.
   */
  public static void add(
      Findings findings, ModelFile source, Map<String, Object> keys, Map<String, Rows> tables) {
    StringBuilder text =
        new StringBuilder(
            "# Written by squeeze calibrate.\nformat = "
                + ModelFile.FORMAT
                + "\nmodel = "
                + value(source.text("model"))
                + "\n");
    append(new TreeMap<>(keys), text);
    new TreeMap<>(tables)
        .forEach(
            (key, table) -> {
              findings.file("model-" + key + ".csv", CsvOutput.text(table));
              append(Map.of(key, "model-" + key + ".csv"), text);
            });
    for (String scenario : source.keysUnder("scenarios")) {
      for (ModelFile change : source.sections("scenarios." + scenario)) {
        text.append("\n[[scenarios.").append(key(scenario)).append("]]\n");
        append(change.values(), text);
      }
    }
    findings.file("model.toml", text.toString());
  }

  private static void append(Map<String, Object> keys, StringBuilder text) {
    keys.forEach(
        (key, value) -> text.append(key(key)).append(" = ").append(value(value)).append('\n'));
  }

  private static String key(String key) {
    return key.matches("[A-Za-z0-9_-]+") ? key : value(key);
  }

  private static String value(Object value) {
    if (value instanceof Double real && !Double.isFinite(real)) {
      return Double.isNaN(real) ? "nan" : real > 0 ? "inf" : "-inf";
    }
    if (value instanceof List<?> list) {
      return list.stream().map(ModelOutput::value).collect(Collectors.joining(", ", "[", "]"));
    }
    return Json.text(value, false).replace("\u007f", "\\u007F");
  }
}
