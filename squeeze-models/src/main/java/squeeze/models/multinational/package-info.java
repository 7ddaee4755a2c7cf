/**
 * Multinational production in general equilibrium (Arkolakis, Eckert and Shi 2026, sections 2 to
 * 4). Start at {@link squeeze.models.multinational.MultinationalEconomy}.
 */
@NullMarked
package squeeze.models.multinational;

import org.jspecify.annotations.NullMarked;
