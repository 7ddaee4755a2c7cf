/** How a job is carried out. Not API. */
@NullMarked
package squeeze.io.internal;

import org.jspecify.annotations.NullMarked;
