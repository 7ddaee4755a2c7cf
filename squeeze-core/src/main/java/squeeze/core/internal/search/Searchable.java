package squeeze.core.internal.search;

import squeeze.core.Objective;

/** A built-in objective, which brings incremental state of its own. */
public interface Searchable extends Objective {
  /** Returns a new box of all sets. */
  Box newBox();
}
