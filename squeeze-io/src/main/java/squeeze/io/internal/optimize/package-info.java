/**
 * The best policy: the verb {@code optimize}, which repeats {@code compare} on any kind that has
 * it.
 */
@NullMarked
package squeeze.io.internal.optimize;

import org.jspecify.annotations.NullMarked;
