/**
 * Exact solvers for choosing the best set of interdependent items. Start at {@link
 * squeeze.core.Solver}.
 *
 * <p>Packages with {@code internal} in their name may change in any release.
 */
@NullMarked
package squeeze.core;

import org.jspecify.annotations.NullMarked;
