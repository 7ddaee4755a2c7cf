/**
 * The methods of Arkolakis, Eckert and Shi (2026) as they are printed. They use only the public
 * interface of an objective, so they are also a check on the default engine. Not API.
 */
@NullMarked
package squeeze.core.internal.paper;

import org.jspecify.annotations.NullMarked;
