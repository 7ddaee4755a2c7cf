/**
 * The firms' problem, its aggregation and the equation solver of both location economies. Not API.
 */
@NullMarked
package squeeze.models.internal.location;

import org.jspecify.annotations.NullMarked;
