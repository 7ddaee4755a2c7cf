/** Pure equilibria of games in which each player chooses a set. It knows no model. */
@NullMarked
package squeeze.internal.games;

import org.jspecify.annotations.NullMarked;
