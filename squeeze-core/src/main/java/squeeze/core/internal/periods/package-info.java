/**
 * The exact search over periods. A unit here is an item in one period. The payoff is a sum of a
 * gain for each unit, a table for each unit and its own past, and pieces that tie several units of
 * a period, or of two in a row, together.
 */
@NullMarked
package squeeze.core.internal.periods;

import org.jspecify.annotations.NullMarked;
