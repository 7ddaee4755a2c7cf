package squeeze.io.internal.kinds.choice;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.io.Messages;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.internal.input.model.Scenario;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.input.text.Rule;
import squeeze.io.internal.language.Balance;
import squeeze.io.internal.language.Block;
import squeeze.io.internal.language.Closure;

/**
 * What a scenario keeps as it is in the baseline.
 *
 * @param sets whether each agent, draw and type keeps its set
 * @param free the unknowns that are still solved for
 * @param binding the conditions that still must hold
 */
record Holds(boolean sets, List<Block> free, List<Balance> binding) {
  /** Reads a scenario's {@code hold} and {@code relax}. */
  static Holds of(ModelFile file, String scenario, Closure closure) {
    List<String> names =
        Stream.concat(Stream.of("S"), closure.unknowns.stream().map(block -> block.name)).toList();
    Set<String> held = new HashSet<>();
    Set<Integer> relaxed = new HashSet<>();
    ModelFile holder = null;
    for (ModelFile change : Scenario.named(file, scenario)) {
      for (String name : change.texts("hold")) {
        if (!names.contains(name)) {
          throw change.error(
              "hold",
              Messages.quote(name)
                  + " is neither S, for the sets, nor an unknown; "
                  + Messages.suggest(name, names));
        }
        held.add(name);
        holder = name.equals("S") ? holder : change;
      }
      for (String number : change.texts("relax")) {
        if (!Rule.whole(1, closure.conditions.size()).accepts(Numbers.plain(number))) {
          throw change.wrong(
              "relax", "the numbers of some conditions, from 1 to " + closure.conditions.size());
        }
        relaxed.add((int) Numbers.plain(number) - 1);
      }
    }
    List<Block> free =
        closure.unknowns.stream().filter(block -> !held.contains(block.name)).toList();
    if (holder != null && !free.isEmpty() && relaxed.isEmpty()) {
      throw holder.error(
          "hold",
          "with an unknown held, not all conditions can be met; say which are not, by their"
              + " numbers, as in relax = [1]");
    }
    return new Holds(
        held.contains("S"),
        free,
        IntStream.range(0, free.isEmpty() ? 0 : closure.conditions.size())
            .filter(at -> !relaxed.contains(at))
            .mapToObj(closure.conditions::get)
            .toList());
  }
}
