/** The {@code squeeze} command: one small class for each verb. */
@NullMarked
package squeeze.cli;

import org.jspecify.annotations.NullMarked;
