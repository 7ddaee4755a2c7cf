package squeeze.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.output.result.Rows;

/**
 * A formula drawn from the grammar, on synthetic tables, together with a plain interpreter of it
 * that shares no code with the product.
 */
final class RandomFormula {
  /** The units in the set, by their items; the type; and the loops' variables. */
  record State(List<Integer> set, double type, Map<String, Integer> variables) {
    State with(String name, int value) {
      Map<String, Integer> more = new HashMap<>(variables);
      more.put(name, value);
      return new State(set, type, more);
    }

    int of(String name) {
      return variables.get(name);
    }
  }

  /** A piece is shut where one of its factors tests for an item that the set lacks. */
  record Piece(String text, boolean hasSet, ToDoubleFunction<State> value, Predicate<State> shut) {
    Piece(String text, boolean hasSet, ToDoubleFunction<State> value) {
      this(text, hasSet, value, state -> false);
    }

    double at(State state) {
      double number = value.applyAsDouble(state) + 0.0;
      return shut.test(state) ? 0 : number;
    }
  }

  /** Where the type stands. */
  enum Form {
    /** Anywhere, among ordinary numbers. */
    PLAIN,
    /** A power of z times one part, plus another. */
    SCALED,
    /** In several places, beside kinks, infinities, and products and powers that reach 1e12. */
    WILD
  }

  final int items;
  final List<Integer> units = new ArrayList<>();
  final Map<String, Object> keys = new LinkedHashMap<>(Map.of("model", "formula"));
  final Piece payoff;
  final List<Piece> constraints = new ArrayList<>();

  /** Whether an evaluation has met an infinite number, since this was last cleared. */
  boolean metInfinity;

  /** Whether one has made an infinite number, or a zero, of finite ones too far from 1. */
  boolean overflowed;

  /** The types of its policy. */
  double[] range = {0, Double.POSITIVE_INFINITY};

  /** While it is set, every number that an evaluation reads or makes is off by about 1e-9. */
  private SplittableRandom noise;

  private final boolean wild;
  private final SplittableRandom random;
  private final int markets;
  private final double[] positive;
  private final double[] signed;
  private final double[] chance;
  private final double[] sizes;
  private final double[][] wide;
  private final double[][] pairs;
  private final double[][][] paths;
  private final boolean tame;
  private boolean typed;
  private int names;

  RandomFormula(long seed, Form form) {
    wild = form == Form.WILD;
    random = new SplittableRandom(seed);
    items = 3 + random.nextInt(4);
    markets = random.nextBoolean() ? 2 : 8;
    tame = random.nextInt(4) > 0;
    boolean hasLevels = random.nextInt(6) == 0;
    int[] levels = IntStream.range(0, items).map(item -> hasLevels && item < 2 ? 2 : 1).toArray();
    IntStream.range(0, items)
        .forEach(item -> units.addAll(Collections.nCopies(levels[item], item)));
    positive = random.doubles(items, 0.1, 2).toArray();
    signed = random.doubles(items, -1, 1).toArray();
    chance = random.doubles(items, -0.1, 1.1).map(x -> Math.max(0, Math.min(1, x))).toArray();
    sizes = random.doubles(markets, 0.5, 2).toArray();
    wide = Grids.matrix(items, markets, (item, market) -> Math.max(0, random.nextDouble(-0.3, 1)));
    double least = random.nextBoolean() ? 0 : -1;
    pairs =
        Grids.matrix(
            items,
            items,
            (a, b) -> a + b == 1 || random.nextInt(4) == 0 ? random.nextDouble(least, 1) : 0);
    paths =
        Stream.generate(
                () ->
                    Grids.matrix(
                        items,
                        items,
                        (a, b) ->
                            a < b && (b == 1 || random.nextBoolean())
                                ? random.nextDouble(-1, 3)
                                : 0))
            .limit(markets)
            .toArray(double[][][]::new);
    for (int large = wild ? random.nextInt(4) : 0; large > 0; large--) {
      int item = random.nextInt(items);
      double[] own = any(positive, positive, signed, wide[item], pairs[item]);
      own[random.nextInt(own.length)] *= any(1e3, 1e4, 1e6, 1e6, 1e9, 1e12);
    }
    writeTables(levels);
    typed = form == Form.PLAIN;
    payoff = wild ? wildPayoff() : revenueLessCosts(form == Form.SCALED);
    keys.put("payoff", payoff.text);
    typed = false;
    while (random.nextInt(3) == 0) {
      constraints.add(constraint());
    }
    keys.put("constraints", constraints.stream().map(Piece::text).toList());
  }

  private Piece costs() {
    return random.nextInt(3) == 0
        ? chosen(1, List.of())
        : fold("sum", List.of("S"), List.of(), scope -> join("*", number(-1), leaf("a", scope)));
  }

  private Piece revenueLessCosts(boolean scaled) {
    Piece revenue = chosen(3, List.of());
    return join("+", scaled ? join("*", join("^", type(), number(2)), revenue) : revenue, costs());
  }

  private Piece type() {
    return new Piece("z", false, state -> noted(state.type));
  }

  /** Returns a function of the type alone, which may change sign or fall. */
  private Piece factor() {
    Piece level = number(any(0.5, 1.0, 2.0, 3.0));
    return any(
        type(),
        type(),
        join("^", type(), number(any(0.5, 2.0, 3.0, -1.0))),
        join("-", type(), level),
        join("-", level, type()),
        join("-", join("^", type(), number(2)), level),
        call("log", any(type(), join("+", number(1), type()))),
        join(any("min", "max"), type(), level));
  }

  /** Returns a piece that depends on the set, and is often a high power or a long product. */
  private Piece steep() {
    List<String> none = List.of();
    return switch (random.nextInt(8)) {
      case 0 -> join("^", aggregate(none), number(any(2.0, 3.0, 0.5)));
      case 1 -> join("*", chosen(1, none), chosen(0, none));
      case 2 ->
          fold(
              "prod",
              List.of("S"),
              none,
              outer ->
                  join(
                      "^",
                      fold("sum", List.of("S"), outer, inner -> leaf(any("t", "a"), inner)),
                      number(any(1.0, 2.0))));
      case 3 -> aggregate(none);
      default -> chosen(1 + random.nextInt(2), none);
    };
  }

  private Piece wildPayoff() {
    Piece revenue = join("*", factor(), steep());
    Piece rest = random.nextInt(3) == 0 ? call("-", steep()) : costs();
    int shape = random.nextInt(16);
    Piece sum = aggregate(List.of());
    Piece more =
        switch (shape) {
          case 0 -> join("*", factor(), steep());
          case 1 -> join(any("min", "max"), any(type(), factor()), sum);
          case 2 -> any(call("abs", join("-", type(), sum)), join(any("<", ">="), type(), sum));
          case 3 ->
              fold(
                  "sum",
                  List.of("markets"),
                  List.of(),
                  scope ->
                      join(
                          "*",
                          join("-", type(), leaf("size", scope)),
                          any(call("log", aggregate(scope)), chosen(1, scope))));
          case 4 -> {
            typed = true;
            yield chosen(1, List.of());
          }
          case 5 -> any(factor(), call("sqrt", factor()));
          case 6 ->
              join(
                  "*",
                  number(any(-1e6, -1e9, -1e12)),
                  any(
                      join(any("<", ">", "==", "<="), sum, number(any(0.0, 0.77, 1.31))),
                      join(
                          any("<", "==", "!="),
                          fold("sum", List.of("S"), List.of(), scope -> number(1)),
                          number(2)),
                      call("not", join("or", member(List.of()), member(List.of())))));
          default -> number(0);
        };
    if (shape < 5 || revenue.text.contains("(z, ") || random.nextInt(3) == 0) {
      range = any(new double[] {0.5, 4}, new double[] {2, 50}, new double[] {0, 1e6});
      keys.put("type_range", List.of(range[0], range[1]));
    }
    return join("+", join("+", revenue, more), rest);
  }

  private static List<String> labels(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(at -> prefix + at).toList();
  }

  private void writeTables(int[] levels) {
    keys.put(
        "items",
        Folder.table(
            "item",
            labels("I", items),
            "a",
            positive,
            "b",
            signed,
            "p",
            chance,
            "levels",
            levels,
            "region",
            IntStream.range(0, items).mapToObj(item -> "R" + item % 2).toList()));
    keys.put("tables.markets", Folder.table("market", labels("M", markets), "size", sizes));
    Rows matrix =
        new Rows(Stream.concat(Stream.of("item"), labels("M", markets).stream()).toList());
    Rows links = Rows.of("from", "to", "value");
    Rows stages = Rows.of("first", "second", "market", "value");
    for (int a = 0; a < items; a++) {
      matrix.addRow(Stream.concat(Stream.of("I" + a), Arrays.stream(wide[a]).boxed()).toList());
      for (int b = 0; b < items; b++) {
        if (pairs[a][b] != 0) {
          links.add("I" + a, "I" + b, pairs[a][b]);
        }
        for (int market = 0; market < markets; market++) {
          if (paths[market][a][b] != 0) {
            stages.add("I" + a, "I" + b, "M" + market, paths[market][a][b]);
          }
        }
      }
    }
    keys.putAll(Map.of("tables.w", matrix, "tables.t", links, "tables.u", stages));
  }

  @SafeVarargs
  private <T> T any(T... options) {
    return options[random.nextInt(options.length)];
  }

  private double noted(double value) {
    metInfinity |= Double.isInfinite(value);
    return noise == null ? value : value * (1 + noise.nextDouble(-1e-9, 1e-9));
  }

  private Piece number(double value) {
    return new Piece("(" + value + ")", false, state -> value);
  }

  /** A variable over items starts with i, and one over markets with m. */
  private String variable(List<String> scope, String kind) {
    List<String> own = scope.stream().filter(name -> name.startsWith(kind)).toList();
    return own.isEmpty()
        ? null
        : own.get(random.nextInt(3) > 0 ? own.size() - 1 : random.nextInt(own.size()));
  }

  private Piece leaf(String table, List<String> scope) {
    List<String> all = scope.stream().filter(name -> name.startsWith("i")).toList();
    String i = variable(scope, "i");
    String j = all.size() < 2 ? i : all.get(all.indexOf(i) == 0 ? 1 : 0);
    String m = variable(scope, "m");
    if (i == null) {
      return m == null
          ? number(any(0.5, 1.0, 2.0))
          : new Piece("size[" + m + "]", false, state -> sizes[state.of(m)]);
    }
    return switch (m == null && "wu".contains(table) ? "t" : table) {
      case "w" ->
          new Piece("w[" + i + ", " + m + "]", false, state -> wide[state.of(i)][state.of(m)]);
      case "t" ->
          new Piece("t[" + j + ", " + i + "]", false, state -> pairs[state.of(j)][state.of(i)]);
      case "u" ->
          new Piece(
              "u[" + j + ", " + i + ", " + m + "]",
              false,
              state -> paths[state.of(m)][state.of(j)][state.of(i)]);
      default ->
          new Piece(
              table + "[" + i + "]",
              false,
              state ->
                  (table.equals("a") ? positive : table.equals("b") ? signed : chance)
                      [state.of(i)]);
    };
  }

  private Piece data(List<String> scope) {
    Piece leaf =
        typed && random.nextInt(6) == 0
            ? type()
            : leaf(any("a", "a", "w", "w", "w", "b", "p", "t", "u"), scope);
    return random.nextInt(4) == 0 ? join(any("*", "*", "+", "-"), leaf, data(scope)) : leaf;
  }

  private Piece join(String sign, Piece a, Piece b) {
    boolean isCall = sign.startsWith("m");
    return new Piece(
        isCall
            ? sign + "(" + a.text + ", " + b.text + ")"
            : "(" + a.text + " " + sign + " " + b.text + ")",
        a.hasSet || b.hasSet,
        state -> {
          double x = a.at(state);
          double y = b.at(state);
          overflowed |= isExtreme(x) || isExtreme(y);
          return noted(
              switch (sign) {
                case "+" -> x + y;
                case "-" -> x - y;
                case "*" ->
                    (b.hasSet && !a.hasSet && x == 0) || (a.hasSet && !b.hasSet && y == 0)
                        ? 0
                        : x * y;
                case "/" -> b.hasSet && !a.hasSet && x == 0 ? 0 : x / y;
                case "^" -> x < 0 && y > 0 && y % 1 > 0 ? Double.NaN : Math.pow(x, y);
                case "max" -> Math.max(x, y);
                case "min" -> Math.min(x, y);
                case "and" -> x != 0 && y != 0 ? 1 : 0;
                case "or" -> x != 0 || y != 0 ? 1 : 0;
                case "!=" -> x != y ? 1 : 0;
                default ->
                    Double.isNaN(x - y) && x != y
                        ? Double.NaN
                        : (sign.contains("<") && x < y)
                                || (sign.contains(">") && x > y)
                                || (sign.contains("=") && x == y)
                            ? 1
                            : 0;
              });
        },
        state ->
            sign.equals("*")
                ? a.shut.test(state) || b.shut.test(state)
                : sign.equals("/") && a.shut.test(state));
  }

  private static boolean isExtreme(double value) {
    return Double.isFinite(value) && value != 0 && Math.abs(Math.log10(Math.abs(value))) > 70;
  }

  private Piece call(String name, Piece a) {
    DoubleUnaryOperator function =
        Map.<String, DoubleUnaryOperator>of(
                "exp",
                Math::exp,
                "log",
                Math::log,
                "sqrt",
                Math::sqrt,
                "abs",
                Math::abs,
                "-",
                x -> -x,
                "not",
                x -> x == 0 ? 1 : 0)
            .get(name);
    return new Piece(
        "(" + name + "(" + a.text + "))",
        a.hasSet,
        state -> {
          double x = a.at(state);
          overflowed |= isExtreme(x) || (name.equals("exp") && Double.isFinite(x) && x > 160);
          return noted(function.applyAsDouble(x));
        },
        state -> name.equals("-") && a.shut.test(state));
  }

  private Piece fold(
      String name, List<String> ranges, List<String> scope, Function<List<String>, Piece> maker) {
    List<String> own =
        ranges.stream().map(range -> (range.equals("markets") ? "m" : "i") + names++).toList();
    Piece body = maker.apply(Stream.concat(scope.stream(), own.stream()).toList());
    int region = own.get(0).startsWith("i") && random.nextInt(5) == 0 ? random.nextInt(2) : -1;
    String loops =
        IntStream.range(0, own.size())
            .mapToObj(
                at ->
                    " for "
                        + own.get(at)
                        + " in "
                        + ranges.get(at)
                        + (at == 0 && region >= 0
                            ? " if region[" + own.get(0) + "] == 'r" + region + "'"
                            : ""))
            .collect(Collectors.joining());
    return new Piece(
        name + "(" + body.text + loops + ")",
        body.hasSet || ranges.contains("S"),
        state -> {
          Stream<State> states = Stream.of(state);
          for (int at = 0; at < own.size(); at++) {
            String variable = own.get(at);
            List<Integer> values =
                ranges.get(at).equals("S")
                    ? state.set
                    : IntStream.range(0, variable.startsWith("m") ? markets : items)
                        .boxed()
                        .toList();
            states =
                states.flatMap(outer -> values.stream().map(value -> outer.with(variable, value)));
          }
          DoubleStream values =
              states
                  .filter(inner -> region < 0 || inner.of(own.get(0)) % 2 == region)
                  .mapToDouble(inner -> noted(body.at(inner)));
          return noted(
              switch (name) {
                case "sum" -> values.reduce(0, Double::sum);
                case "prod" -> values.reduce(1, (x, y) -> x * y);
                case "max" -> values.reduce(Double.NEGATIVE_INFINITY, Math::max);
                default -> values.reduce(Double.POSITIVE_INFINITY, Math::min);
              });
        });
  }

  private Piece member(List<String> scope) {
    String i = variable(scope, "i");
    int item = random.nextInt(items);
    return new Piece(
        "(" + (i == null ? "'I" + item + "'" : i) + " in S)",
        true,
        state -> state.set.contains(i == null ? item : state.of(i)) ? 1 : 0,
        state -> !state.set.contains(i == null ? item : state.of(i)));
  }

  private Piece aggregate(List<String> scope) {
    return fold("sum", List.of("S"), scope, inner -> leaf(any("a", "w", "w", "p"), inner));
  }

  /** Returns a piece that depends on the set. */
  private Piece chosen(int depth, List<String> scope) {
    if (depth <= 0) {
      return switch (random.nextInt(9)) {
        case 0 -> fold("sum", List.of("S", "S"), scope, this::data);
        case 1 ->
            fold(
                "prod",
                List.of("S"),
                scope,
                inner ->
                    random.nextBoolean() ? join("-", number(1), leaf("p", inner)) : data(inner));
        case 2, 3 -> {
          String name = any("max", "max", "min");
          Piece best =
              fold(
                  name,
                  any(List.of("S"), List.of("S", "S")),
                  scope,
                  inner -> random.nextBoolean() ? leaf("u", inner) : data(inner));
          yield tame || random.nextBoolean()
              ? join(name, number(any(0.0, 0.0, 0.4, -0.5)), best)
              : best;
        }
        case 4 -> member(scope);
        case 5 -> fold("sum", List.of("S"), scope, this::data);
        default -> aggregate(scope);
      };
    }
    Supplier<Piece> next = () -> chosen(depth - 1 - random.nextInt(2), scope);
    Supplier<Piece> safe =
        () ->
            tame
                ? join(
                    "+",
                    number(0.3),
                    random.nextBoolean() ? aggregate(scope) : call("abs", next.get()))
                : any(next.get(), aggregate(scope));
    return switch (random.nextInt(13)) {
      case 0, 1 ->
          variable(scope, "m") != null
              ? next.get()
              : fold(
                  any("sum", "sum", "sum", "sum", "max", "prod"),
                  List.of("markets"),
                  scope,
                  inner -> chosen(depth - 1, inner));
      case 2 -> join("^", any(safe.get(), aggregate(scope)), number(any(0.5, 0.7, 1.5, 2.0)));
      case 3 -> join(any("+", "-", "*", "max", "min"), next.get(), next.get());
      case 4 -> join(any("+", "*", "*", "max", "min"), data(scope), next.get());
      case 5 -> call(any("log", "sqrt"), safe.get());
      case 6 -> call(any("exp", "abs", "-"), chosen(0, scope));
      case 7 -> join("/", any(next.get(), data(scope)), safe.get());
      case 8 ->
          join(
              any("<", ">", "<=", ">="),
              next.get(),
              wild && random.nextBoolean()
                  ? fold(any("min", "max"), List.of("S"), scope, this::data)
                  : number(any(0.0, 0.77, 1.31)));
      case 9 ->
          join(
              any("and", "or", "=="),
              member(scope),
              any(member(scope), call("not", member(scope))));
      case 10 ->
          scope.size() > 1
              ? next.get()
              : fold(
                  any("sum", "sum", "prod", tame ? "sum" : "max"),
                  List.of(any("S", "items")),
                  scope,
                  inner -> join("*", data(inner), chosen(0, inner)));
      case 11 -> {
        Piece shared = defined(aggregate(scope), scope);
        yield any(
            join("/", shared, join("+", number(1), shared)),
            join("*", shared, call("exp", call("-", shared))),
            join("-", shared, join("^", shared, number(2))));
      }
      default -> defined(next.get(), scope);
    };
  }

  private Piece defined(Piece piece, List<String> scope) {
    String name = "d" + names++;
    keys.put(
        "definitions." + name,
        piece.text
            + scope.stream()
                .map(own -> " for " + own + " in " + (own.startsWith("m") ? "markets" : "items"))
                .collect(Collectors.joining()));
    return new Piece(name + (scope.isEmpty() ? "" : scope.toString()), piece.hasSet, piece.value);
  }

  private Piece constraint() {
    Piece left =
        any(
            fold("sum", List.of("S"), List.of(), scope -> number(1)),
            fold("sum", List.of("S"), List.of(), scope -> leaf(any("a", "b"), scope)),
            join(any("+", "-"), member(List.of()), member(List.of())));
    return join(
        left.text.contains("[i") ? any("<=", "<=", ">=") : any("<=", ">=", "=="),
        left,
        number(any(0.0, 1.0, 1.0, 2.0, 3.0)));
  }

  /** Returns the items of the units that a number's bits pick. */
  List<Integer> set(int bits) {
    return IntStream.range(0, units.size())
        .filter(unit -> (bits >> unit & 1) != 0)
        .mapToObj(units::get)
        .toList();
  }

  boolean allows(List<Integer> set) {
    return constraints.stream()
        .allMatch(constraint -> constraint.at(new State(set, 1, Map.of())) == 1);
  }

  double value(List<Integer> set, double type) {
    return payoff.at(new State(set, type, Map.of()));
  }

  /** Returns about 1e-9 of the terms of a set's payoff, by how far such errors in them move it. */
  double slack(List<Integer> set, double type) {
    double value = value(set, type);
    noise = new SplittableRandom(1);
    double most =
        DoubleStream.generate(() -> Math.abs(value(set, type) - value))
            .limit(16)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    noise = null;
    return most;
  }

  @Override
  public String toString() {
    return keys.entrySet().stream()
        .filter(key -> !(key.getValue() instanceof Table))
        .toList()
        .toString();
  }
}
