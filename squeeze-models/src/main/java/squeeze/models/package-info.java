/** What the equilibrium models share: how a run is controlled, and how it ended. */
@NullMarked
package squeeze.models;

import org.jspecify.annotations.NullMarked;
