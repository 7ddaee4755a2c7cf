/** The one result shape, and the forms in which it is written. Not API. */
@NullMarked
package squeeze.io.internal.output;

import org.jspecify.annotations.NullMarked;
