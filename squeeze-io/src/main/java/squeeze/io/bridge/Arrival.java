package squeeze.io.bridge;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.Table;
import squeeze.io.internal.input.format.ColumnTable;
import squeeze.io.internal.input.model.Keys;
import squeeze.io.internal.input.model.TableKeys;
import squeeze.io.internal.input.table.BareArrays;
import squeeze.io.internal.input.text.Names;

/**
 * The arrays that come with a request, and the keys and tables that its JSON makes of them.
 *
 * <p>{@code {"$array": n, "shape": [...], "labels": [...]}} stands for the nth array, with {@code
 * "levels"} if it is a factor, {@code {"$frame": [...], "names": [...], "index": ...}} for a data
 * frame, and {@code {"$number": "Infinity"}} for a number, and {@code {"$remove": true}} for no
 * value.
 */
final class Arrival {

  private final List<Object> arrays = new ArrayList<>();

  /**
   * Where a path is taken from; and whether the caller is R, which counts from 1 and keeps a matrix
   * by column.
   */
  Path folder = Path.of("");

  boolean isR;

  /** Takes doubles, or texts that each end in a zero byte. */
  int add(boolean isText, ByteBuffer bytes) {
    if (isText) {
      byte[] all = new byte[bytes.remaining()];
      bytes.get(all);
      List<String> texts = new ArrayList<>();
      for (int start = 0, at = 0; at < all.length; at++) {
        if (all[at] == 0) {
          texts.add(new String(all, start, at - start, StandardCharsets.UTF_8));
          start = at + 1;
        }
      }
      arrays.add(texts.toArray(String[]::new));
    } else {
      double[] numbers = new double[bytes.remaining() / Double.BYTES];
      bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(numbers);
      arrays.add(numbers);
    }
    return arrays.size() - 1;
  }

  /** Where a column is wanted, a series stands for its values. */
  private @Nullable Object column(@Nullable Object value) {
    return array(
        value instanceof Map<?, ?> map
                && map.get("$frame") instanceof List<?> columns
                && isSeries(map)
            ? columns.get(columns.size() - 1)
            : value);
  }

  private @Nullable Object array(@Nullable Object value) {
    return value instanceof Map<?, ?> map && map.get("$array") instanceof Number number
        ? arrays.get(number.intValue())
        : null;
  }

  private static int[] shape(@Nullable Object value) {
    return value instanceof Map<?, ?> map && map.get("shape") instanceof List<?> list
        ? list.stream().mapToInt(size -> ((Number) size).intValue()).toArray()
        : new int[1];
  }

  /** Returns the labels of each of an array's axes, if it has any. */
  private List<List<String>> labels(@Nullable Object value) {
    return value instanceof Map<?, ?> map && map.get("labels") instanceof List<?> axes
        ? axes.stream().map(this::texts).toList()
        : List.of();
  }

  private List<String> texts(@Nullable Object value) {
    return array(value) instanceof double[] numbers
        ? Arrays.stream(numbers).mapToObj(Names::ofCell).toList()
        : array(value) instanceof String[] texts ? List.of(texts) : List.of();
  }

  private static boolean isSeries(@Nullable Object value) {
    return value instanceof Map<?, ?> map && Boolean.TRUE.equals(map.get("series"));
  }

  private static boolean isSection(@Nullable Object value) {
    return value instanceof Map<?, ?> map
        && Stream.of("$array", "$frame", "$number", "$remove").noneMatch(map::containsKey);
  }

  /** Returns a model's keys, with dots for sections. */
  Map<String, @Nullable Object> keys(String prefix, Map<?, ?> section) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    section.forEach(
        (name, value) -> {
          String key = prefix + name;
          if (value instanceof Map<?, ?> map && map.containsKey("$remove")) {
            keys.put(key, null);
          } else if (key.startsWith("unknowns.")
              && (Map.of().equals(value) || List.of().equals(value))) {
            // An unknown that has no options would leave no key.
            keys.put(key, Map.of());
          } else if (namesTable(key, value)) {
            keys.put(key, table(value, key));
          } else if (key.equals("parameters")
              && value instanceof Map<?, ?> series
              && series.get("$frame") instanceof List<?> two
              && two.size() == 2
              && array(two.get(0)) instanceof String[] names
              && array(two.get(1)) instanceof double[] numbers) {
            IntStream.range(0, names.length)
                .forEach(at -> keys.put("parameters." + names[at], numbers[at]));
          } else if (value instanceof Map<?, ?> inner
              && isSection(value)
              && !Keys.holdsChanges(key)) {
            // A table replaces the old one whole.
            if (TableKeys.tableOf(key).equals(key)) {
              keys.put(key, null);
            }
            keys.putAll(keys(key + ".", inner));
          } else {
            keys.put(key, plain(value, key));
          }
        });
    return keys;
  }

  /**
   * A section with a file, which may itself be a data frame, holds a table's options. Named columns
   * have no such one.
   */
  private boolean namesTable(String key, @Nullable Object value) {
    String table = TableKeys.tableOf(key);
    return key.equals(table + ".file")
        || (key.equals(table)
            && !(value instanceof Map<?, ?> section
                && isSection(value)
                && isSource(section.get("file"))));
  }

  private boolean isSource(@Nullable Object value) {
    return value instanceof String
        || (value instanceof Map<?, ?> map && array(value) == null && !isSeries(map));
  }

  /** One value with a name, as R's optimisers give, is that value. */
  private @Nullable Object plain(@Nullable Object value, String key) {
    Object array = column(value);
    if (array != null) {
      List<?> cells =
          array instanceof double[] numbers
              ? Arrays.stream(numbers).boxed().toList()
              : List.of((Object[]) array);
      return isSeries(value) && cells.size() == 1 ? cells.get(0) : cells;
    }
    if (value instanceof Map<?, ?> map) {
      if (map.containsKey("$frame")) {
        throw new InputException(Messages.printable(key) + " takes no table, but was given one");
      }
      return isSection(map)
          ? keys("", map)
          : (Object) Double.valueOf(String.valueOf(map.get("$number")));
    }
    return value instanceof List<?> list
        ? list.stream().map(own -> plain(own, key)).toList()
        : value;
  }

  /** Returns a table, or the path of one. */
  Object table(Object value, String key) {
    if (value instanceof String path) {
      return folder.resolve(Messages.path(path, key));
    }
    if (array(value) instanceof double[] numbers) {
      return new BareArrays(
          Map.of("value", numbers), shape(value), labels(value), isR, isR ? 1 : 0);
    }
    if (value instanceof Map<?, ?> frame
        && frame.get("$frame") instanceof List<?> columns
        && frame.get("names") instanceof List<?> names) {
      return frame(
          names.stream().map(String::valueOf).toList(), columns, array(frame.get("index")));
    }
    if (!(value instanceof Map<?, ?> columns && isSection(value))) {
      throw new InputException(
          Messages.printable(key)
              + " must be a data frame, named columns, an array of numbers or a path");
    }
    int[] shape =
        columns.values().stream()
            .map(Arrival::shape)
            .filter(own -> own.length > 1)
            .findFirst()
            .orElse(null);
    if (shape == null) {
      return ofColumns(columns, key);
    }
    Map<String, double[]> matrices = new LinkedHashMap<>();
    List<List<String>> labels = labels(columns.values().iterator().next());
    columns.forEach(
        (name, column) -> {
          if (!(array(column) instanceof double[] numbers
              && Arrays.equals(shape(column), shape)
              && labels(column).equals(labels))) {
            throw new InputException(
                Messages.printable(key)
                    + ": if one column is a matrix, all must be, and of one shape and the same"
                    + " names");
          }
          matrices.put(String.valueOf(name), numbers);
        });
    return new BareArrays(matrices, shape, labels, isR, isR ? 1 : 0);
  }

  /** Columns that have labels lend them to the rows, so all must have the same, in one order. */
  private Table ofColumns(Map<?, ?> columns, String key) {
    List<String> names = new ArrayList<>(columns.keySet().stream().map(String::valueOf).toList());
    List<Object> cells = new ArrayList<>(columns.values());
    int first =
        IntStream.range(0, cells.size())
            .filter(at -> isSeries(cells.get(at)))
            .findFirst()
            .orElse(-1);
    if (first < 0) {
      return frame(names, cells, null);
    }
    Map<?, ?> series = (Map<?, ?>) cells.get(first);
    List<List<String>> labels = rowLabels(series);
    for (int at = 0; at < cells.size(); at++) {
      Object other = cells.get(at);
      boolean differs =
          isSeries(other)
              ? !rowLabels((Map<?, ?>) other).equals(labels)
              : array(other) instanceof String[]
                  && !texts(other).equals(labels.get(0))
                  && Set.copyOf(texts(other)).equals(Set.copyOf(labels.get(0)));
      if (differs) {
        throw new InputException(
            Messages.printable(key)
                + ": the columns "
                + Messages.quote(names.get(first))
                + " and "
                + Messages.quote(names.get(at))
                + " do not have the same labels in the same order; join them in a data frame");
      }
    }
    List<?> levels = parts(series, "$frame");
    List<?> headers = parts(series, "names");
    for (int level = levels.size() - 2; level >= 0; level--) {
      if (!columns.containsKey(headers.get(level))) {
        names.add(0, String.valueOf(headers.get(level)));
        cells.add(0, levels.get(level));
      }
    }
    return frame(names, cells, array(series.get("index")));
  }

  private static List<?> parts(Map<?, ?> series, String name) {
    return (List<?>) Objects.requireNonNull(series.get(name));
  }

  private List<List<String>> rowLabels(Map<?, ?> series) {
    List<?> columns = parts(series, "$frame");
    return columns.size() == 1
        ? List.of(texts(series.get("index")))
        : columns.subList(0, columns.size() - 1).stream().map(this::texts).toList();
  }

  /** One value stands for a whole column. */
  private Table frame(List<String> names, List<?> columns, @Nullable Object index) {
    int rows =
        columns.stream()
            .map(this::column)
            .filter(Objects::nonNull)
            .mapToInt(Array::getLength)
            .findFirst()
            .orElse(1);
    List<Object> whole =
        columns.stream()
            .map(
                column ->
                    Objects.requireNonNullElseGet(
                        column(column),
                        () -> {
                          Object cell = plain(column, "a column");
                          return cell instanceof String text
                              ? Collections.nCopies(rows, text).toArray(String[]::new)
                              : cell instanceof List<?> cells
                                  ? cells.toArray()
                                  : Collections.nCopies(rows, cell).toArray();
                        }))
            .toList();
    Map<String, List<String>> levels = new HashMap<>();
    for (int at = 0; at < columns.size(); at++) {
      if (columns.get(at) instanceof Map<?, ?> column && column.containsKey("levels")) {
        levels.put(names.get(at), texts(column.get("levels")));
      }
    }
    return new ColumnTable(
        names, whole, index != null ? index : new ColumnTable.Unlabelled(isR ? 1 : 0), levels);
  }
}
