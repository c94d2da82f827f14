package org.shapefit.glm.internal.response;

import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/**
 * A likelihood with coefficients of its own, such as thresholds or a log scale. They are the last of the model's, so
 * they are fitted, constrained and given errors together with the rest. {@link Border} says how a row involves them.
 * Errors come from the observed information, as in R's {@code polr} and {@code survreg}.
 */
public abstract class JointLaw extends Law {
    /** Empty until a fit has begun. */
    final double[] own;

    final Latent latent;

    /** The rows' weight that large-sample theory is judged by; NaN until the law has met them. */
    final double events;

    JointLaw(String name, Link link, Latent latent, double[] own, double events) {
        super(name, link);
        this.latent = latent;
        this.own = own;
        this.events = events;
    }

    @Override
    public final double[] own() {
        return own;
    }

    @Override
    public final double events(Moments moments) {
        return events;
    }

    @Override
    public boolean isConvex() {
        return true;
    }

    @Override
    public final boolean hasKnownDispersion() {
        return true;
    }

    @Override
    public final boolean isIntegrable() {
        return true;
    }

    @Override
    public final boolean countsCases() {
        return true;
    }

    @Override
    public final boolean isAtLimit(Observations rows, int row, double eta, double typical, double hidden) {
        double weight = rows.weights()[row];
        double deviance =
                limitSide(rows, row) == 0 && !mayBeCertain() ? Double.POSITIVE_INFINITY : deviance(rows, row, eta);
        return Math.max(1, weight) * deviance <= ExponentialFamily.NEGLIGIBLE || weight * deviance <= hidden;
    }

    /** Says whether its own coefficients can make any response certain, at a finite η. */
    abstract boolean mayBeCertain();

    @Override
    public final double logLikelihood(Responses responses, double deviance) {
        return -deviance / 2;
    }

    @Override
    public final boolean canDraw(double weight) {
        return weight == 1;
    }
}
