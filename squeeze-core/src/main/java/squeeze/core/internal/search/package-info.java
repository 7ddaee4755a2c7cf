/** The engine behind the default method: squeezing, branch and bound, and envelopes. Not API. */
@NullMarked
package squeeze.core.internal.search;

import org.jspecify.annotations.NullMarked;
