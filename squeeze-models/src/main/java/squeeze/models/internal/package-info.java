/** Numerical machinery that the models share. Not API. */
@NullMarked
package squeeze.models.internal;

import org.jspecify.annotations.NullMarked;
