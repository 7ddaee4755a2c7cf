package squeeze.io.internal.run;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one comparison hands on to the next, of the same model under a nearby scenario: the
 * baseline, and the equilibrium from which to start. Each kind decides what those are.
 */
public final class WarmStart {
  /** That of a comparison that stands alone, which keeps nothing. */
  public static final WarmStart NONE = new WarmStart(new AtomicReference<>(), null);

  private final AtomicReference<@Nullable Object> baseline;
  private volatile @Nullable Object near;

  private WarmStart(AtomicReference<@Nullable Object> baseline, @Nullable Object near) {
    this.baseline = baseline;
    this.near = near;
  }

  /** Returns that of the first comparison of many. */
  public static WarmStart first() {
    return new WarmStart(new AtomicReference<>(), null);
  }

  /** Returns that of a comparison that starts where this one's has ended. */
  public WarmStart next() {
    return new WarmStart(baseline, near);
  }

  /** Returns the baseline, which is solved only until it has been found. */
  @SuppressWarnings("unchecked") // All comparisons of a model keep the same type.
  public <T> T baseline(Supplier<T> search, Predicate<T> isFound) {
    T known = (T) baseline.get();
    if (known == null) {
      known = search.get();
      if (!isAlone() && isFound.test(known)) {
        baseline.set(known);
      }
    }
    return known;
  }

  /**
   * Returns the equilibrium to start from, which at first is the baseline's; none if the comparison
   * stands alone.
   */
  @SuppressWarnings("unchecked")
  public <T> Optional<T> near(T ofBaseline) {
    return isAlone()
        ? Optional.empty()
        : Optional.of((T) Objects.requireNonNullElse(near, ofBaseline));
  }

  /** Keeps an equilibrium for the next. */
  public void leave(Object equilibrium) {
    near = isAlone() ? null : equilibrium;
  }

  /** Tells whether no other comparison follows, so that a reader will see all of this one. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isAlone() {
    return this == NONE;
  }
}
