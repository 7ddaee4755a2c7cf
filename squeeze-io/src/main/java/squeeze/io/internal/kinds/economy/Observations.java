package squeeze.io.internal.kinds.economy;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.table.Column;
import squeeze.io.internal.input.table.InputTable;
import squeeze.io.internal.input.text.Rule;
import squeeze.models.WorldData;
import squeeze.models.WorldData.OfCountry;
import squeeze.models.WorldData.OfPair;

/**
 * The tables {@code country_data} and {@code pair_data} of a calibration, which never change once
 * read.
 */
final class Observations {
  static final List<String> TERMS = List.of("distance", "border", "language", "colony");
  static final List<String> KEYS =
      List.of("country_data", "pair_data", "exclude", "match", "scenarios.");

  World world;

  /** Whether every pair is to be matched, and not only gravity. */
  final boolean matchesPairs;

  private final InputTable pairs;
  private WorldData data;

  Observations(ModelFile file, List<Column> columns) {
    matchesPairs =
        file.has("match") && file.word("match", List.of("gravity", "pairs")).equals("pairs");
    world = World.read(file, "country_data", columns);
    pairs =
        world
            .byPair(file.table("pair_data"))
            .open(List.of("from", "to", "trade", "mp_sales", "affiliates", "distance"));
    data = WorldData.of(world.countries.size());
  }

  boolean hasPairColumn(String name) {
    return pairs.optional(name) >= 0;
  }

  void add(OfCountry what, double[] values) {
    data = data.with(what, values);
  }

  /** Takes over columns of the country table that have the names of these observations. */
  void add(OfCountry... observed) {
    Stream.of(observed)
        .forEach(what -> add(what, world.fields.vector(what.name().toLowerCase(Locale.ROOT))));
  }

  /** Reads columns of the pair table that have the names of these observations. */
  void read(List<OfPair> observed) {
    List<Column> columns =
        observed.stream()
            .map(
                what -> {
                  Column column =
                      Column.of(what.name().toLowerCase(Locale.ROOT), Rule.NOT_NEGATIVE);
                  return switch (what) {
                    case AFFILIATES -> column.blank(Double.NaN);
                    case TARIFF -> column.absent(0).blank(0);
                    case TRADE_COST, MP_COST -> Column.of(column.name(), World.ICEBERG);
                    default -> column;
                  };
                })
            .toList();
    World wider = world.withPairs(pairs, columns);
    for (int at = 0; at < columns.size(); at++) {
      String name = columns.get(at).name();
      if (observed.get(at) != OfPair.AFFILIATES && observed.get(at) != OfPair.TARIFF) {
        wider.fields.requireAtHome(name, Rule.POSITIVE);
      }
      data = data.with(observed.get(at), wider.fields.matrix(name));
    }
    world = wider;
  }

  /**
   * Reads log distance, and the indicators, each of which counts as zero if its column is absent.
   */
  void readGravityTerms() {
    world =
        world.withPairs(
            pairs,
            TERMS.stream()
                .map(
                    term ->
                        term.equals("distance")
                            ? Column.of(term, Rule.NOT_NEGATIVE).blank(0)
                            : Column.of(term, Rule.FINITE).absent(0))
                .toList());
    int count = world.countries.size();
    data =
        data.withGravityTerm(
            Grids.matrix(
                count,
                count,
                (from, to) -> {
                  double distance = world.fields.get("distance", from, to);
                  if (from != to && distance == 0) {
                    throw new InputException(
                        pairs.name
                            + ": the distance from "
                            + Messages.quote(world.countries.get(from))
                            + " to "
                            + Messages.quote(world.countries.get(to))
                            + " must be a number above 0");
                  }
                  return from == to ? 0 : Math.log(distance);
                }));
    TERMS.stream().skip(1).forEach(term -> data = data.withGravityTerm(world.fields.matrix(term)));
  }

  /** Requires some flow between different countries. */
  void requireForeign(String flow) {
    int count = world.countries.size();
    if (IntStream.range(0, count * count)
        .noneMatch(
            cell ->
                cell / count != cell % count
                    && world.fields.get(flow, cell / count, cell % count) > 0)) {
      throw new InputException(
          pairs.name
              + ": "
              + flow
              + " must be above 0 for at least one pair of different countries");
    }
  }

  WorldData data() {
    return data;
  }
}
