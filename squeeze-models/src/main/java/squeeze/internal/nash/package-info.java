/**
 * The best values of some numbers between 0 and 1, for one player or for several, from their
 * payoffs alone.
 */
@NullMarked
package squeeze.internal.nash;

import org.jspecify.annotations.NullMarked;
