/** Timings beside peers, and simulation studies. Run them through {@code benchmarks/run}. */
@NullMarked
package org.shapefit.benchmarks;

import org.jspecify.annotations.NullMarked;
