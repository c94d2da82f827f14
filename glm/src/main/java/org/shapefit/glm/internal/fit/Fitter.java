package org.shapefit.glm.internal.fit;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Digamma;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.family.Loss;
import org.shapefit.glm.internal.terms.Restriction;

/** Runs {@link Irls} in as many stages as a family needs: one, or several for an unknown size or scale or a corner. */
public final class Fitter {
    /** An estimated size this large means that the counts are not overdispersed. */
    static final double LARGEST_SIZE = 1e8;

    private static final double LEAST_SIZE = 1e-8;
    private static final int MOST_ROUNDS = 300;

    /** The check loss is first rounded over this share of a typical residual, and last over the second. */
    private static final double WIDEST_CORNER = 0.3;

    private static final double SHARPEST_CORNER = 1e-11;

    private final Problem problem;
    private final Irls irls;
    private final double tolerance;

    private Fitter(Problem problem, Irls irls) {
        this.problem = problem;
        this.irls = irls;
        tolerance = Irls.CONVERGED * problem.etaScale();
    }

    /** Fits from no starting values; given smoothing parameters stay fixed. */
    public static Estimate fit(
            Problem problem, Likelihood family, List<Restriction> restrictions, double @Nullable [] lambdas) {
        boolean unknownSize = family.law() == Law.NEGATIVE_BINOMIAL && Double.isNaN(family.size());
        Irls irls = new Irls(problem, unknownSize ? family.withSize(1) : family.withLoss(null), restrictions, lambdas);
        irls.start();
        Fitter fitter = new Fitter(problem, irls);
        Loss loss = family.loss();
        if (loss != null) {
            return fitter.minimise(loss);
        }
        irls.converge(fitter.tolerance);
        if (unknownSize) {
            fitter.estimateSize();
        }
        return irls.estimate();
    }

    /** Fits the same rows under other constraints, keeping another fit's family and smoothing, and starting from it. */
    public static Estimate refit(Problem problem, Estimate near, List<Restriction> restrictions) {
        Irls irls = new Irls(problem, near.family(), restrictions, near.lambdas());
        Loss loss = near.family().loss();
        if ((loss == null || !loss.hasCorner()) && !near.separated() && irls.startFrom(near)) {
            irls.converge(Irls.CONVERGED * problem.etaScale());
            return irls.estimate();
        }
        return fit(problem, near.family(), restrictions, near.lambdas());
    }

    /** Returns the estimate with the expected information, as standard errors and degrees of freedom use. */
    public static Estimate expected(Problem problem, Estimate estimate) {
        Likelihood family = estimate.family();
        return family.isCanonical()
                ? estimate
                : estimate.informedBy(
                        problem.at(estimate.theta(), family, true),
                        estimate.scatter(),
                        estimate.model().deviance());
    }

    /** Alternates between the coefficients and the size, which are nearly orthogonal. */
    private void estimateSize() {
        alternate(() -> {
            Likelihood family = irls.family();
            double[] beta = irls.beta();
            double size = root(
                    s -> problem.mean(beta, (y, eta) -> sizeScore(y, family.mean(eta), s)),
                    family.size(),
                    LEAST_SIZE,
                    LARGEST_SIZE);
            irls.switchTo(family.withSize(size));
            return Math.abs(Math.log(size / family.size())) / (1 + size);
        });
    }

    /**
     * Returns the derivative of one row's log-likelihood in the size, in a form that keeps its digits for a large size.
     */
    private static double sizeScore(double y, double mean, double size) {
        double excess = (y - mean) / (mean + size);
        double loss = Math.abs(excess) < 1e-3
                ? -excess * excess * (0.5 - excess * (1.0 / 3 - excess / 4))
                : Math.log((y + size) / (mean + size)) - excess;
        if (size < 1e3) {
            return digammaLessLog(y + size) - digammaLessLog(size) + loss;
        }
        return y / (size * (y + size)) * (0.5 + (1 / size + 1 / (y + size)) / 12) + loss;
    }

    private static double digammaLessLog(double x) {
        return Digamma.value(x) - Math.log(x);
    }

    /** Repeats an update, which returns its relative change, and a fit, until the change is negligible. */
    private void alternate(DoubleSupplier update) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double change = update.getAsDouble();
            irls.converge(tolerance);
            if (change < 1e-9) {
                return;
            }
            if (round == MOST_ROUNDS / 6) {
                irls.freezeSmoothing();
            }
        }
        throw new SolverException(
                "the scale of the " + irls.family().name() + " fit did not converge in " + MOST_ROUNDS + " rounds");
    }

    /** Returns where a function of a positive number changes from positive to negative, or the end of the range. */
    private static double root(DoubleUnaryOperator function, double start, double least, double most) {
        DoubleUnaryOperator onLog = log -> function.applyAsDouble(Math.exp(log));
        double near = Math.log(start);
        boolean rising = onLog.applyAsDouble(near) > 0;
        for (double stride = 0.05; ; stride *= 4) {
            double far = Math.max(Math.log(least), Math.min(Math.log(most), near + (rising ? stride : -stride)));
            if ((onLog.applyAsDouble(far) > 0) != rising) {
                return Math.exp(new BrentSolver(1e-14, 1e-12, 0)
                        .solve(200, onLog::applyAsDouble, Math.min(near, far), Math.max(near, far)));
            }
            if (far == near) {
                return rising ? most : least;
            }
            near = far;
        }
    }

    /** A scale that one wild residual hardly moves. */
    private double typicalResidual() {
        return Math.pow(problem.mean(irls.beta(), (y, eta) -> Math.sqrt(Math.abs(y - eta))), 2);
    }

    private Estimate minimise(Loss loss) {
        Likelihood squares = irls.family();
        double floor = 1e-14 * problem.etaScale() + 8 * problem.etaRounding() + Double.MIN_NORMAL;
        double scale = loss.hasCorner() ? problem.etaScale() + floor : Math.max(floor, typicalResidual());
        if (loss.hasCorner()) {
            return sharpen(loss, scale, floor);
        }
        irls.switchTo(squares.withLoss(loss.at(scale, 0).withCaution(1)));
        irls.converge(tolerance);
        if (loss.kind() == Loss.Kind.HUBER) {
            alternate(() -> rescaleHuber(1e5 * floor));
        }
        return irls.estimate();
    }

    /** Solves Huber's proposal 2: the winsorised residuals have the variance that they would have at the normal. */
    private double rescaleHuber(double least) {
        Loss loss = Objects.requireNonNull(irls.family().loss());
        double k = loss.parameter();
        double inner = 1 - 2 * Normal.below(-k);
        double count = (double) problem.moments().count();
        double parameters = Vectors.sum(irls.estimate().degreesOfFreedom());
        double wanted =
                (inner + k * k * (1 - inner) - 2 * k * Normal.density(k)) * Math.max(1, count - parameters) / count;
        double[] beta = irls.beta();
        double scale = root(
                s -> problem.mean(beta, (y, eta) -> Math.min(k * k, Math.pow((y - eta) / s, 2))) - wanted,
                Math.max(least, loss.scale()),
                least,
                Double.MAX_VALUE);
        irls.switchTo(irls.family().withLoss(loss.at(scale, 0).withCaution(1e-3)));
        return Math.max(0, Math.abs(scale - loss.scale()) - least * 1e-4) / scale;
    }

    /**
     * Follows the minimum as the corner sharpens. Smoothing and the information come from the first, wide rounding,
     * where the curvature estimates the density of the residuals.
     */
    private Estimate sharpen(Loss loss, double scale, double floor) {
        double typical = Double.POSITIVE_INFINITY;
        for (double next = typicalResidual() + floor; next < typical / 2; next = typicalResidual() + floor) {
            typical = next;
            irls.switchTo(irls.family()
                    .withLoss(loss.at(scale, WIDEST_CORNER * typical).withCaution(1)));
            irls.converge(1e-14 * typical + floor * 1e-3);
        }
        Estimate wide = irls.estimate();
        irls.freezeSmoothing();
        for (double width = WIDEST_CORNER * typical / 10;
                width > Math.max(floor, SHARPEST_CORNER * typical);
                width /= 10) {
            irls.switchTo(irls.family().withLoss(loss.at(scale, width).withCaution(0.1)));
            irls.converge(width / 10);
        }
        return irls.estimate()
                .informedBy(
                        wide.model(),
                        wide.scatter(),
                        problem.moments().weight() * problem.mean(irls.beta(), (y, eta) -> loss.value(y - eta)));
    }
}
