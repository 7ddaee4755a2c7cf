/** Uncapacitated facility location. Not API. */
@NullMarked
package squeeze.core.internal.facility;

import org.jspecify.annotations.NullMarked;
