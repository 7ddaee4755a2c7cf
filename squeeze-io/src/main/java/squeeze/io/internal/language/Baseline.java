package squeeze.io.internal.language;

import java.util.List;

/**
 * What something is in the baseline, for the same agent, draw and type. Outside a scenario it is
 * just that thing.
 */
final class Baseline extends Node {
  final Node of;

  Baseline(Site site, Node of) {
    super(site, of.needs, List.of(of), BASELINE);
    this.of = of;
  }

  @Override
  boolean isFlag() {
    return of.isFlag();
  }

  @Override
  Value compute(Frame frame) {
    return frame.inBaseline().value(of);
  }
}
