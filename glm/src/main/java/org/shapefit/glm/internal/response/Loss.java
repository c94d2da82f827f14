package org.shapefit.glm.internal.response;

import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Fields;

/**
 * A loss other than squares, on the identity link. Each has a quadratic majoriser (Lange, Hunter and Yang 2000,
 * Examples 2 and 5) whose steps are safe but slow, and a curvature whose Newton steps are fast but may overshoot. It
 * has no likelihood, and no responses can be drawn from it.
 */
public abstract class Loss extends Law {
    /** The least share of the majoriser in a weight: enough to keep the steps finite where the loss is straight. */
    private static final double LEAST_DAMPING = 1e-12;

    /** The key of {@link #scale} in a model file. */
    static final String SCALE = "lossScale";

    /** The scale of the residuals, which is 1 until the loss has met the data. */
    final double scale;

    Loss(String name, double scale) {
        super(name, Link.IDENTITY);
        this.scale = scale;
    }

    /** Returns the loss of a residual, as users know it. */
    abstract double value(double residual);

    /** Returns half the derivative of the {@link #objective}. */
    abstract double score(double residual);

    /** Returns half its second derivative. */
    abstract double curvature(double residual);

    /** Returns half the second derivative of its majoriser. */
    abstract double majoriser(double residual);

    /** Returns the smooth function that the steps minimise. */
    double objective(double residual) {
        return value(residual);
    }

    /** Returns a scale of the residuals that one wild residual hardly moves, and that is not zero. */
    static double typicalResidual(Fitting fitting) {
        return Math.pow(fitting.mean((y, eta) -> Math.sqrt(Math.abs(y - eta))), 2) + fitting.rounding();
    }

    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        for (int i = 0; i < eta.length; i++) {
            double residual = rows.y()[i] - eta[i];
            double prior = rows.weights()[i];
            double score = score(residual);
            out.weights[i] =
                    prior * Math.max(curvature(residual), Math.max(LEAST_DAMPING, out.damping) * majoriser(residual));
            out.scores[i] = prior * score;
            out.objective += prior * objective(residual);
            out.deviance += prior * value(residual);
            out.pearson += prior * (score == 0 ? cornerVariance() : score * score);
        }
    }

    /** The sum that makes the score's variance a multiple of X'WX (Huber 1981, 7.6). */
    @Override
    public final double scatter(double deviance, double pearson, double meanWeight) {
        return pearson / meanWeight;
    }

    @Override
    public final double deviance(double y, double eta) {
        return value(y - eta);
    }

    @Override
    public final double variance(double eta) {
        return 1;
    }

    @Override
    public double information(double eta) {
        return 1;
    }

    @Override
    public final double leastDamping() {
        return LEAST_DAMPING;
    }

    @Override
    public final boolean isConvex() {
        return true;
    }

    @Override
    public final boolean hasExpectedWeights() {
        return true;
    }

    @Override
    public final boolean isLoss() {
        return true;
    }

    @Override
    public final void save(Fields model) {
        model.put(SCALE, scale);
    }

    @Override
    public final String meaning() {
        return "fitted value";
    }
}
