/** The objective that sums a power of each market's total potential. Not API. */
@NullMarked
package squeeze.core.internal.ces;

import org.jspecify.annotations.NullMarked;
