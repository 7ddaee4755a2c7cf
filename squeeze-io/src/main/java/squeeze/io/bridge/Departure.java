package squeeze.io.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.Cells;
import squeeze.io.InputException;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.output.result.NamedSet;

/**
 * The arrays that go back with an answer, and the JSON that says what each is. Numbers are
 * little-endian.
 */
final class Departure {
  final List<byte[]> arrays = new ArrayList<>();

  private int add(byte[] bytes) {
    arrays.add(bytes);
    return arrays.size() - 1;
  }

  private int add(int size, Consumer<ByteBuffer> writer) {
    ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    writer.accept(bytes);
    return add(bytes.array());
  }

  private int add(int[] numbers) {
    return add(
        Math.multiplyExact(numbers.length, Integer.BYTES),
        bytes -> bytes.asIntBuffer().put(numbers));
  }

  private int texts(Stream<String> texts) {
    StringBuilder all = new StringBuilder();
    texts.forEach(text -> all.append(text.replace('\0', ' ')).append('\0'));
    return add(all.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Returns single values as the columns of one row. */
  List<Map<String, Object>> row(Map<String, Object> cells) {
    return cells.entrySet().stream()
        .map(cell -> column(cell.getKey(), List.of(cell.getValue())))
        .toList();
  }

  List<Map<String, Object>> table(Table table) {
    List<List<Object>> columns =
        table.columns().stream()
            .<List<Object>>map(name -> new ArrayList<>((int) table.size()))
            .toList();
    table.forEachRow(
        row -> {
          for (int at = 0; at < row.size(); at++) {
            columns.get(at).add(row.get(at));
          }
        });
    return IntStream.range(0, columns.size())
        .mapToObj(at -> column(table.columns().get(at), columns.get(at)))
        .toList();
  }

  /** A column of several kinds, which only a sweep's gaps make, goes as the JSON of each cell. */
  private Map<String, Object> column(String name, List<Object> cells) {
    String kind =
        all(cells, Long.class)
            ? "whole"
            : all(cells, Number.class)
                ? "real"
                : all(cells, Boolean.class)
                    ? "flag"
                    : all(cells, String.class) ? "text" : all(cells, List.class) ? "sets" : "json";
    List<Integer> parts =
        switch (kind) {
          case "text" -> List.of(texts(cells.stream().map(String::valueOf)));
          case "json" -> List.of(texts(cells.stream().map(Cells::toExactJson)));
          case "sets" -> sets(cells);
          default -> List.of(numbers(cells));
        };
    return Map.of("name", name, "kind", kind, "arrays", parts);
  }

  private int numbers(List<Object> cells) {
    double[] numbers = new double[cells.size()];
    for (int at = 0; at < numbers.length; at++) {
      Object cell = cells.get(at);
      numbers[at] = cell instanceof Number number ? number.doubleValue() : (Boolean) cell ? 1 : 0;
    }
    return add(
        Math.multiplyExact(numbers.length, Double.BYTES),
        bytes -> bytes.asDoubleBuffer().put(numbers));
  }

  private static boolean all(List<Object> cells, Class<?> type) {
    for (Object cell : cells) {
      if (!type.isInstance(cell)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the names, each set's size, and the numbers of all sets' names in turn. */
  private List<Integer> sets(List<Object> cells) {
    Map<String, Integer> names = new LinkedHashMap<>();
    int[] sizes = cells.stream().mapToInt(cell -> ((List<?>) cell).size()).toArray();
    int[] codes = new int[Math.toIntExact(Arrays.stream(sizes).asLongStream().sum())];
    int next = 0;
    ToIntFunction<Object> code =
        name -> names.computeIfAbsent(name.toString(), unused -> names.size());
    IdentityHashMap<List<String>, int[]> known = new IdentityHashMap<>();
    for (Object cell : cells) {
      if (cell instanceof NamedSet set) {
        int[] own =
            known.computeIfAbsent(set.labels(), labels -> labels.stream().mapToInt(code).toArray());
        for (int unit : set.set().toArray()) {
          codes[next++] = own[unit];
        }
      } else {
        for (Object name : (List<?>) cell) {
          codes[next++] = code.applyAsInt(name);
        }
      }
    }
    return List.of(texts(names.keySet().stream()), add(sizes), add(codes));
  }

  /**
   * Returns the items, and a byte for each set and item that says whether it has it. The sets are
   * those of the agents, intervals or regions, or else the one that is best.
   */
  Map<String, Object> chosen(Result result) {
    Table table =
        Stream.of("agents", "players", "intervals", "regions", "periods")
            .map(result.tables()::get)
            .filter(own -> own != null && own.columns().contains("set"))
            .findFirst()
            .orElse(null);
    Chosen chosen = new Chosen(table == null ? 1 : table.size());
    if (table == null) {
      chosen.add(result.scalars().get("set"));
    } else {
      int at = table.columns().indexOf("set");
      table.forEachRow(row -> chosen.add(row.get(at)));
    }
    return Map.of(
        "items",
        texts(chosen.items.all().stream()),
        "flags",
        add(chosen.flags),
        "one",
        table == null);
  }

  private static final class Chosen {
    final Names items = new Names("item");
    byte[] flags = {};

    private final long sets;
    private int[] itemOfUnit = {};
    private int next;

    Chosen(long sets) {
      this.sets = sets;
    }

    void add(@Nullable Object cell) {
      if (!(cell instanceof NamedSet set)) {
        throw new InputException("this result has no chosen sets");
      }
      if (next == 0) {
        itemOfUnit = set.labels().stream().mapToInt(items::add).toArray();
        if (sets * items.size() > Integer.MAX_VALUE - 8) {
          throw new InputException(
              "agents times items may be at most 2 billion here; simulate them in parts");
        }
        flags = new byte[(int) sets * items.size()];
      }
      for (int unit : set.set().toArray()) {
        flags[next + itemOfUnit[unit]] = 1;
      }
      next += items.size();
    }
  }
}
