/**
 * Poisson pseudo-maximum likelihood with fixed effects. Start at {@link
 * squeeze.models.gravity.Ppml}.
 */
@NullMarked
package squeeze.models.gravity;

import org.jspecify.annotations.NullMarked;
