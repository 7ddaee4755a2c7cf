/** Repeats a verb over a grid of parameters, and resumes. Not API. */
@NullMarked
package squeeze.io.internal.sweep;

import org.jspecify.annotations.NullMarked;
