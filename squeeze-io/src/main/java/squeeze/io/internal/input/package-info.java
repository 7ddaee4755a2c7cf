/** Reads model files and tables as people really save them. Not API. */
@NullMarked
package squeeze.io.internal.input;

import org.jspecify.annotations.NullMarked;
