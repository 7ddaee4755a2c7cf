/**
 * Plants placed with an eye to corporate tax, in general equilibrium (Hu and Shi 2019, section 4).
 * Start at {@link squeeze.models.tax.TaxEconomy}.
 */
@NullMarked
package squeeze.models.tax;

import org.jspecify.annotations.NullMarked;
