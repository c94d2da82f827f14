/**
 * Inference that stays valid under constraints: {@link org.shapefit.inference.ConstrainedTest},
 * {@link org.shapefit.inference.Profile}, {@link org.shapefit.inference.Bootstrap},
 * {@link org.shapefit.inference.Bands} and {@link org.shapefit.inference.ModelSearch}. Random work has a fixed default
 * seed, gives the same result on any number of threads, and stops when its thread is interrupted.
 */
@NullMarked
package org.shapefit.inference;

import org.jspecify.annotations.NullMarked;
