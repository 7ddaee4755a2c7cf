/** Benchmarks. Each measures both sides of its ratios in one run, and prints a Markdown table. */
@NullMarked
package squeeze.bench;

import org.jspecify.annotations.NullMarked;
