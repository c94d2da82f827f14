package org.shapefit.glm.internal.response;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Tree;

/**
 * The check loss, which fits a quantile. Its corner is rounded by the logarithmic barrier of its linear program, whose
 * majoriser is Hunter and Lange's 1/(width + |r|), and the minimum is followed as the corner sharpens. The scale puts
 * the rounded loss in squared units, as the penalty is.
 */
public final class CheckLoss extends Loss {
    /** The corner is first rounded over this share of a typical residual. */
    private static final double WIDEST = 0.3;

    /** It is last rounded over this share, which is about the accuracy of the fit. */
    private static final double SHARPEST = 1e-11;

    /** Each stage narrows the corner this many times. A stage ends when less than one row's width is left to gain. */
    private static final double NARROWING = 10;

    /** Once the corner is within this share of a typical residual, the fit has only a few widths left to move. */
    private static final double PARTING = 0.005;

    /** Rows further than this many widths from the fit are then set aside. */
    private static final double REACH = 100;

    private final double level;

    /** Whether the loss is reported as |r|, which is twice the check loss at ½. */
    private final boolean absolute;

    private final double width;

    private CheckLoss(double level, boolean absolute, double scale, double width) {
        super(absolute ? "lad" : "quantile(" + Spelling.exact(level) + ")", scale);
        this.level = level;
        this.absolute = absolute;
        this.width = width;
    }

    /** Returns the loss for a level strictly between 0 and 1. */
    public static CheckLoss quantile(double level) {
        return new CheckLoss(level, false, 1, 0);
    }

    /** Returns the fitted loss at another level, on the same scale. */
    public CheckLoss atLevel(double other) {
        return new CheckLoss(other, false, scale, 0);
    }

    /** Returns the multiple of the check loss to which a fit adds the roughness penalty. */
    public double multiple() {
        return 4 * scale;
    }

    /** Returns the absolute residual. */
    public static CheckLoss absolute() {
        return new CheckLoss(0.5, true, 1, 0);
    }

    @Override
    public Law restored(Tree model) {
        return new CheckLoss(level, absolute, model.get(SCALE).number(), 0);
    }

    @Override
    double value(double residual) {
        return absolute ? Math.abs(residual) : residual * (residual < 0 ? level - 1 : level);
    }

    /** The residuals' squares fit in a double, and the width may only vanish beside them. */
    private double length(double residual) {
        return Math.max(width, Math.sqrt(residual * residual + width * width));
    }

    /** The same sums as for any loss, with one root for each row. */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        double least = Math.max(leastDamping(), out.damping);
        for (int i = 0; i < eta.length; i++) {
            double residual = rows.y()[i] - eta[i];
            double prior = rows.weights()[i];
            double length = length(residual);
            double majoriser = scale / (width + length);
            double score = majoriser * residual + scale * (2 * level - 1);
            out.weights[i] = prior * majoriser * Math.max(width / length, least);
            out.scores[i] = prior * score;
            out.objective += prior * objective(residual, length);
            out.deviance += prior * value(residual);
            out.pearson += prior * score * score;
        }
    }

    @Override
    double objective(double residual) {
        return objective(residual, length(residual));
    }

    private double objective(double residual, double length) {
        return 2 * scale * (length - width * Math.log((width + length) / (2 * width)) + (2 * level - 1) * residual);
    }

    @Override
    double score(double residual) {
        return majoriser(residual) * residual + scale * (2 * level - 1);
    }

    @Override
    double curvature(double residual) {
        return majoriser(residual) * (width / length(residual));
    }

    @Override
    double majoriser(double residual) {
        return scale / (width + length(residual));
    }

    /** That of a typical residual, while the corner is at its widest. */
    @Override
    public double information(double eta) {
        return width == 0 ? 1 : curvature(width / WIDEST);
    }

    @Override
    public double unit(double spread) {
        return width == 0 ? spread : Math.min(spread, width / WIDEST);
    }

    /** Smoothing and the information come from the widest corner, where the curvature estimates the errors' density. */
    @Override
    public void fit(Fitting fitting) {
        fitting.converge(Gaussian.IDENTITY);
        double units = fitting.spread() + fitting.rounding();
        double typical = Double.POSITIVE_INFINITY;
        // Outliers inflate the least-squares residuals, so the first width may be far too wide.
        for (double next = typicalResidual(fitting); next < typical / 2; next = typicalResidual(fitting)) {
            typical = next;
            fitting.converge(new CheckLoss(level, absolute, units, WIDEST * typical));
        }
        fitting.keepInformation();
        double narrowest = Math.max(fitting.rounding(), SHARPEST * typical);
        if (!sharpen(fitting, units, WIDEST * typical, narrowest, PARTING * typical)) {
            sharpen(fitting, units, WIDEST * typical, narrowest, 0);
        }
    }

    /** Narrows the corner in stages, with far rows set aside below a width. Says whether the end is the minimum. */
    private boolean sharpen(Fitting fitting, double units, double widest, double narrowest, double parting) {
        boolean parted = false;
        for (double corner = widest; corner > narrowest; ) {
            corner = Math.max(narrowest, corner / NARROWING);
            fitting.approach(new CheckLoss(level, absolute, units, corner), units * corner);
            if (!parted && corner <= parting && corner > narrowest) {
                parted = fitting.setAside(new CheckLoss(level, absolute, units, narrowest), REACH * corner);
            }
        }
        return !parted || fitting.takeBack();
    }

    @Override
    public Law forErrors(ToDoubleFunction<Fitting.OfFit> mean, long rows) {
        double typical = Math.pow(mean.applyAsDouble((y, eta) -> Math.sqrt(Math.abs(y - eta))), 2);
        return new DensityKernel(level, scale, typical + width, rows);
    }

    /** From a sharp corner, Newton's steps see almost no rows, so the path is followed again. */
    @Override
    public void refit(Fitting fitting) {
        fit(fitting);
    }

    /** The two-point law of Feng, He and Hu (2011), which puts the share {@code level} of the errors below zero. */
    @Override
    public double wildError(RandomGenerator random, double residual) {
        return 2 * Math.abs(residual) * (random.nextDouble() < level ? -level : 1 - level);
    }
}
