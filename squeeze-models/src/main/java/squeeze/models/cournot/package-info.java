/**
 * Cournot competition across regions with capacity limits (Alsabah and others 2019). Start at
 * {@link squeeze.models.cournot.CournotMarket}.
 */
@NullMarked
package squeeze.models.cournot;

import org.jspecify.annotations.NullMarked;
