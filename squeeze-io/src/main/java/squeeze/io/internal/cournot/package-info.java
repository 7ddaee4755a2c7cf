/** The {@code cournot} kind. Not API. */
@NullMarked
package squeeze.io.internal.cournot;

import org.jspecify.annotations.NullMarked;
