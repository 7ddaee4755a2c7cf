/** Items with spillovers between pairs. Not API. */
@NullMarked
package squeeze.core.internal.network;

import org.jspecify.annotations.NullMarked;
