/** The {@code gravity} verb. Not API. */
@NullMarked
package squeeze.io.internal.gravity;

import org.jspecify.annotations.NullMarked;
