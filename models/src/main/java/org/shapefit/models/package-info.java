/**
 * Ready-made models beyond regression curves: {@link org.shapefit.models.PairedComparisons},
 * {@link org.shapefit.models.MultidimensionalScaling}, {@link org.shapefit.models.HiddenMarkov},
 * {@link org.shapefit.models.TransmissionTomography}, {@link org.shapefit.models.CensoredLasso} and
 * {@link org.shapefit.models.NonlinearRegression}. Each checks its data, takes options by {@code with…}, and has a
 * {@code fit} that returns an immutable result.
 */
@NullMarked
package org.shapefit.models;

import org.jspecify.annotations.NullMarked;
