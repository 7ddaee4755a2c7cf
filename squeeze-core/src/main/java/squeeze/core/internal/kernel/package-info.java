/** Arithmetic on whole rows of markets. Not API. */
@NullMarked
package squeeze.core.internal.kernel;

import org.jspecify.annotations.NullMarked;
