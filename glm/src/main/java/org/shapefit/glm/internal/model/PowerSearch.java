package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Tweedie;
import org.shapefit.glm.internal.system.Problem;

/**
 * Estimates a Tweedie power by its profile likelihood (Dunn and Smyth, 2005). The power sets the units of the deviance,
 * and so of every penalty and variance beside it, which is why it cannot change within a fit as a size does. Each trial
 * is a whole fit, and all that follows from the model holds the estimate, which is orthogonal to the coefficients.
 */
final class PowerSearch {
    /** At the first power, 1.5, a deviance is in units of √y. A mean one below this share of that is rounding. */
    private static final double EXACT = 1e-14;

    private PowerSearch() {}

    /** Returns a complete model with its power estimated, if it has one that was left open. */
    static ModelSpec settled(ModelSpec spec, Rows rows) {
        if (!(spec.law() instanceof Tweedie tweedie) || !tweedie.isOpen()) {
            return spec;
        }
        // A ridge or a lasso biases the slopes on purpose, which would pass for variance.
        ModelSpec plain = spec.shrinkage().isOfSlopes() ? spec.withShrinkage(Shrinkage.NONE) : spec;
        // The bases grow only once, since another size would be a jump in the profile.
        Estimate first = Estimation.settled(plain, rows, new ArrayList<>(), Problem.Guess.NONE);
        Moments responses = first.likelihood().responses().moments();
        Checks.require(
                responses.greatest() > 0 && first.deviance() > EXACT * responses.weight() * Math.sqrt(responses.mean()),
                "the model fits every response exactly, so the Tweedie power cannot be estimated; give it, as in"
                        + " tweedie(1.5)");
        ModelSpec grown = Estimation.replaced(plain, first.predictor().terms());
        Law best = Tweedie.mostLikely(trial -> Progress.within("estimating the power", () -> {
            Estimate fit = Estimation.estimate(grown.withResponse(trial, spec.weighting()), rows, new ArrayList<>());
            return new RandomEffects(fit).logLikelihood();
        }));
        return spec.withResponse(best, spec.weighting());
    }
}
