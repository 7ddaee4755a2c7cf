/** Runs sweeps and simulations on Apache Spark, with the same code as on one machine. */
@NullMarked
package squeeze.spark;

import org.jspecify.annotations.NullMarked;
