package squeeze.io.internal.output.render;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import squeeze.io.Table;
import squeeze.io.internal.input.model.Fitted;
import squeeze.io.internal.input.model.Scenario;

/** Writes the model file of a fitted model, and names the files of its tables. */
final class ModelOutput {
  private static final Pattern FILE = Pattern.compile("(?is)(.*\\.xls[xm]?)(#.+)|(.*)");

  /** By the name of its file in the folder: a table in memory, or a file to be copied. */
  final Map<String, Object> files = new LinkedHashMap<>();

  private final Map<String, StringBuilder> sections = new LinkedHashMap<>();
  private final StringBuilder scenarios = new StringBuilder();

  /** Takes keys whose sections are given by dots. */
  ModelOutput(Map<String, Object> model) {
    sections.put("", new StringBuilder(Fitted.comment(model)));
    model.forEach(
        (key, value) -> {
          if (key.equals("scenarios")) {
            ((Map<?, ?>) value)
                .forEach(
                    (name, changes) -> addChanges("scenarios." + key(name.toString()), changes));
          } else if (key.startsWith("scenarios.")) {
            addChanges("scenarios." + key(key.substring(key.indexOf('.') + 1)), value);
          } else if (key.equals(Scenario.INSTRUMENTS)) {
            addChanges(key, value);
          } else {
            int dot = key.lastIndexOf('.');
            String section = key.substring(0, Math.max(0, dot));
            sections
                .computeIfAbsent(
                    section,
                    own ->
                        new StringBuilder(
                            Stream.of(own.split("\\.", -1))
                                .map(ModelOutput::key)
                                .collect(Collectors.joining(".", "\n[", "]\n"))))
                .append(
                    line(
                        key.substring(dot + 1),
                        value instanceof Table || value instanceof Path
                            ? addFile(
                                key.replaceFirst("\\.file$", "").replaceFirst(".*\\.", ""), value)
                            : value));
          }
        });
  }

  /**
   * A file is copied as it is, so that it is read just as it was, and once however many of its
   * sheets are used.
   */
  private String addFile(String key, Object table) {
    Matcher parts = FILE.matcher(table instanceof Path ? table.toString() : "table.csv");
    String path = parts.matches() && parts.group(1) != null ? parts.group(1) : parts.group();
    Object source = table instanceof Path ? Path.of(path) : table;
    String suffix = path.replaceFirst("(?s)^.*?((\\.\\w+)?(\\.gz)?)$", "$1");
    String name =
        files.keySet().stream()
            .filter(own -> source instanceof Path && source.equals(files.get(own)))
            .findFirst()
            .orElse(null);
    for (int count = 1; name == null; count++) {
      String free =
          "model-" + key.replaceAll("[^\\w-]", "_") + (count > 1 ? "-" + count : "") + suffix;
      name = files.keySet().stream().anyMatch(free::equalsIgnoreCase) ? null : free;
    }
    files.put(name, source);
    return name + Objects.requireNonNullElse(parts.group(2), "");
  }

  private void addChanges(String header, Object changes) {
    for (Object change : changes instanceof List<?> list ? list : List.of(changes)) {
      scenarios.append("\n[[" + header + "]]\n");
      ((Map<?, ?>) change).forEach((key, value) -> scenarios.append(line(key.toString(), value)));
    }
  }

  /** Returns the model file. */
  String text() {
    return String.join("", sections.values()) + scenarios;
  }

  private static String line(String key, Object value) {
    return key(key) + " = " + value(value) + "\n";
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
