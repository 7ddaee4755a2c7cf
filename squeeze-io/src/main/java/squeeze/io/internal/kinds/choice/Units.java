package squeeze.io.internal.kinds.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import squeeze.core.ItemSet;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.output.result.Wording;

/** The units by which sets are numbered, as a reader sees them. An item with levels has several. */
final class Units {
  final Places places;

  /** By unit: the item's name, and from its second unit on which that is. */
  final List<String> labels = new ArrayList<>();

  private final List<Integer> firsts = new ArrayList<>();

  /** Takes each unit's item, whose units are in turn. */
  Units(List<String> items, Places places) {
    this.places = places;
    for (int unit = 0; unit < items.size(); unit++) {
      if (unit == 0 || !items.get(unit).equals(items.get(unit - 1))) {
        firsts.add(unit);
      }
      int level = unit - firsts.get(firsts.size() - 1) + 1;
      labels.add(items.get(unit) + (level == 1 ? "" : " (unit " + level + ")"));
    }
  }

  /** Returns the value of each item's first unit. */
  double[] byItem(IntToDoubleFunction value) {
    return Grids.vector(firsts.size(), item -> value.applyAsDouble(firsts.get(item)));
  }

  List<String> of(ItemSet set) {
    return new NamedSet(set, labels);
  }

  boolean haveLevels() {
    return firsts.size() < labels.size();
  }

  /** Returns what a size counts. */
  String plural(Wording words) {
    return haveLevels() ? "units" : words.items();
  }

  /** Returns the size of a set in words. */
  String count(Wording words, int size) {
    return !haveLevels() ? words.count(size) : size == 1 ? "1 unit" : Digits.brief(size) + " units";
  }

  /** Returns "adds A", "drops B" or "swaps B for A". */
  static String change(List<String> added, List<String> dropped) {
    if (dropped.isEmpty()) {
      return added.isEmpty() ? "keeps the set" : "adds " + Prose.list(added, 3);
    }
    return added.isEmpty()
        ? "drops " + Prose.list(dropped, 3)
        : "swaps " + Prose.list(dropped, 3) + " for " + Prose.list(added, 3);
  }
}
