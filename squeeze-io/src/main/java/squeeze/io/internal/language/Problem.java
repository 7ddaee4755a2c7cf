package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import squeeze.core.Constraint;

/** What one who chooses a set maximises, and is held to. Immutable. */
public final class Problem {
  private final @Nullable Node payoff;
  final List<Restriction> restrictions;

  /** Takes no payoff where that is built in. */
  Problem(@Nullable Node payoff, List<Restriction> restrictions) {
    this.payoff = payoff;
    this.restrictions = restrictions;
  }

  /** Returns the payoff. */
  public Node payoff() {
    return Objects.requireNonNull(payoff);
  }

  /** Returns the constraints as nodes. */
  public List<Node> restrictions() {
    return restrictions.stream().map(Restriction::node).toList();
  }

  /** Tells whether the constraints depend on the agent or its type. */
  public boolean constraintsDiffer() {
    return restrictions().stream()
        .anyMatch(condition -> condition.hasAgent() || condition.hasType());
  }

  /**
   * Tells whether rivals' sets could leave no set allowed: by the constraints, or if there are none
   * by the payoff.
   */
  public boolean mayBeBlocked() {
    return (restrictions.isEmpty() ? List.of(payoff()) : restrictions())
        .stream().anyMatch(node -> node.has(Taken.class::isInstance));
  }

  /**
   * Returns the constraints of a frame's one agent. Where one names an item with levels, that
   * item's units fill in order.
   */
  public List<Constraint> constraints(Frame frame) {
    List<Constraint> all = new ArrayList<>();
    restrictions.forEach(condition -> all.addAll(condition.in(frame)));
    if (restrictions().stream().anyMatch(condition -> condition.has(Member.class::isInstance))) {
      all.addAll(frame.setting.unitsInOrder());
    }
    return all;
  }
}
