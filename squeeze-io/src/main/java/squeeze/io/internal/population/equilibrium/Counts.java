package squeeze.io.internal.population.equilibrium;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.language.Balance;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Formulas;
import squeeze.io.internal.language.Statistic;
import squeeze.io.internal.population.Subjects;

/** What can be seen to be wrong with a system of equations before any agent is solved for. */
public final class Counts {
  private Counts() {}

  /**
   * Returns the conditions, after checking that they are enough, and that each block enters some.
   */
  public static Conditions require(
      ModelFile file, Subjects subjects, List<Block> blocks, List<Balance> balances) {
    Formulas formulas = subjects.formulas();
    Conditions conditions = new Conditions(balances, formulas.at(formulas.given()));
    List<Statistic> means = Conditions.statistics(balances);
    for (Block block : blocks) {
      if (!balances.isEmpty()
          && (means.isEmpty() || !formulas.moves(means, block))
          && balances.stream()
              .noneMatch(
                  own -> own.equation.left().reads(block) || own.equation.right().reads(block))) {
        throw file.error(
            "nothing pins down "
                + block.name
                + ": no equation depends on it, even through what agents choose");
      }
    }
    if (conditions.size < size(blocks)) {
      throw file.error(
          "conditions",
          conditions.size
              + (conditions.size == 1 ? " equation" : " equations")
              + " cannot determine "
              + describe(blocks, "unknown"));
    }
    requireAgents(subjects, means);
    return conditions;
  }

  /** Returns how many numbers some blocks have. */
  public static int size(List<Block> blocks) {
    return blocks.stream().mapToInt(block -> block.size).sum();
  }

  /** Counts some blocks' numbers in words, as in "7 unknowns (6 of wage and 1 of demand)". */
  public static String describe(List<Block> blocks, String word) {
    int size = size(blocks);
    List<String> parts =
        blocks.stream()
            .map(block -> (block.axes.isEmpty() ? "" : block.size + " of ") + block.name)
            .toList();
    return size
        + " "
        + word
        + (size == 1 ? "" : "s")
        + (blocks.isEmpty() ? "" : " (" + Prose.list(parts, 8) + ")");
  }

  /** A loop's conditions may pass over some labels that are no agents, but not all. */
  public static void requireAgents(Subjects subjects, List<Statistic> means) {
    for (Statistic mean : means) {
      if (mean.whose != null && strangers(subjects, mean).size() == mean.whose.size()) {
        List<String> known = IntStream.range(0, subjects.count()).mapToObj(subjects::name).toList();
        throw mean.site.error(
            known.equals(List.of(""))
                ? "there are no agents by name; give their table, as in agents = \"origins.csv\""
                : Messages.unknown("agent", mean.whose.get(0), known));
      }
    }
  }

  /** Returns the labels that a mean may be asked of, and that no agent has. */
  public static List<String> strangers(Subjects subjects, Statistic mean) {
    Names whose = mean.whose;
    if (whose == null) {
      return List.of();
    }
    Set<Integer> found =
        IntStream.range(0, subjects.count())
            .mapToObj(agent -> whose.find(subjects.name(agent)))
            .collect(Collectors.toSet());
    return IntStream.range(0, whose.size())
        .filter(at -> !found.contains(at))
        .mapToObj(whose::get)
        .toList();
  }
}
