/** Helpers that every part of the library shares. Not API. */
@NullMarked
package squeeze.core.internal;

import org.jspecify.annotations.NullMarked;
