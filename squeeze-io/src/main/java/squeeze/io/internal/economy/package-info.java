/** The kinds {@code multinational} and {@code corporate-tax}. Not API. */
@NullMarked
package squeeze.io.internal.economy;

import org.jspecify.annotations.NullMarked;
