package org.shapefit.glm.internal.fit;

import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;

/** A penalty that is no sum of squares. The steps see it as a part of the working model. */
interface ExtraPenalty {
    /** Returns the working model at β with this in it, given the step that led there and the roughness's strengths. */
    WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double[] strengths);
}
