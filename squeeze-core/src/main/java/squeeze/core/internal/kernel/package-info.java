/** Arithmetic on whole rows of markets, in a vector and a scalar form. Not API. */
@NullMarked
package squeeze.core.internal.kernel;

import org.jspecify.annotations.NullMarked;
