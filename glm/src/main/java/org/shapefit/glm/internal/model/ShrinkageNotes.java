package org.shapefit.glm.internal.model;

import java.util.List;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;

/** Says what a penalty did to a fit. */
final class ShrinkageNotes {
    private ShrinkageNotes() {}

    static List<String> of(ModelSpec spec, Estimate estimate) {
        Shrinkage fitted = estimate.problem().shrinkage();
        if (fitted.isOfSlopes()) {
            return List.of("The slopes are shrunk by " + fitted.kind() + " of strength "
                    + Spelling.rounded(fitted.strength(), 4)
                    + (Double.isNaN(spec.shrinkage().strength()) ? ", chosen by cross-validation" : "")
                    + ". That biases them, so the fit has no standard errors or bands.");
        }
        if (fitted.kind() != Shrinkage.Kind.FIRTH) {
            return List.of();
        }
        Law law = estimate.law();
        Moments moments = estimate.likelihood().responses().moments();
        double expected = moments.weight() * estimate.likelihood().mean(estimate.beta(), (y, eta) -> law.mean(eta));
        return List.of(
                "Firth's penalty keeps the coefficients finite. It adds about half an event for each, so the fit expects "
                        + Spelling.rounded(expected, 4) + " events where there are "
                        + Spelling.rounded(moments.weight() * moments.mean(), 4)
                        + ". With few events, prefer profile intervals to these.");
    }
}
