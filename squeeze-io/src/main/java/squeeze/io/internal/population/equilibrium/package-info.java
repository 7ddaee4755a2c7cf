/** Finds the unknowns at which a model's conditions hold, given what its population does there. */
@NullMarked
package squeeze.io.internal.population.equilibrium;

import org.jspecify.annotations.NullMarked;
