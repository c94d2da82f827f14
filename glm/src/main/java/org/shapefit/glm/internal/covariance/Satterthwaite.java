package org.shapefit.glm.internal.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.groups.GroupCovariance;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.GroupSystem;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Derivatives;
import org.shapefit.glm.internal.variance.Prior;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;

/**
 * Finds how a fit's variances change with its variance parameters, which gives their {@link Degrees}.
 *
 * <p>The groups' covariances take their expected information, as in Kenward and Roger (1997). So a balanced design has
 * the degrees of freedom of its analysis of variance, even when a variance is estimated as zero, where the observed
 * information would take it as known. The rows' covariance V is linear in them, so that information, tr(PV₁PV₂), is
 * minus the second derivative of the restricted likelihood's log determinants. V is not linear in a correlation, which
 * takes its observed information.
 */
final class Satterthwaite {
    /** The step of the differences, in shares of a group mean's variance and on the scale of a correlation's search. */
    private static final double LENGTH = 0.01;

    /** The differences are taken where the groups have at least this share, so that no step makes it negative. */
    private static final double INSIDE = 2 * LENGTH;

    /** Beyond this many groups, Student's law on their number is the normal for every purpose. */
    private static final int MANY_GROUPS = 1000;

    /** Information is in degrees of freedom, and this much is as good as none. */
    private static final double NO_INFORMATION = 0.01;

    /** Undoing a bias adds at most this multiple of a group mean's variance, as when one group in five is left. */
    private static final double LARGEST_BIAS = 4;

    private final Estimate estimate;
    private final double[] strengths;
    private final Prior prior;
    private final GroupPrior centre;

    /** The entries of the groups' covariances that rest on few groups. A move lists them before any correlation. */
    private final List<GroupPrior.Entry> entries = new ArrayList<>();

    /** The independent moves along each of which the information is 1. */
    private final double[][] directions;

    private final List<Posterior> posteriors = new ArrayList<>();
    private final double[] dispersions;
    private final Degrees degrees;

    /** Says whether a fit has any such parameter. */
    static boolean appliesTo(Estimate estimate) {
        return estimate.groups().terms().stream().anyMatch(own -> own.groups() <= MANY_GROUPS)
                || !estimate.likelihood().errors().parameters().isEmpty();
    }

    Satterthwaite(Estimate estimate, double dispersion, double residualDegrees) {
        this.estimate = estimate;
        Problem problem = estimate.problem();
        strengths = estimate.smoothness().strengths();
        prior = Prior.of(problem, estimate.bounds().restrictions());
        List<GroupCovariance> terms = estimate.groups().terms();
        for (int t = 0; t < terms.size(); t++) {
            for (int row = 0; row < terms.get(t).size() && terms.get(t).groups() <= MANY_GROUPS; row++) {
                for (int column = 0; column <= row; column++) {
                    entries.add(new GroupPrior.Entry(t, row, column));
                }
            }
        }
        centre = estimate.groups().moved(changes(new double[entries.size()]), INSIDE);
        directions = directions();
        dispersions = new double[directions.length + 1];
        double atCentre = 0;
        for (int k = 0; k <= directions.length; k++) {
            double[] move = k == 0 ? new double[directions.length] : Vectors.scaled(Degrees.MOVE, directions[k - 1]);
            Problem moved = problem(move);
            PenalisedModel system = system(moved, groups(move));
            posteriors.add(new Posterior(system, strengths, prior.equalities()));
            double logDeterminant = criterion(moved, system, prior).logDeterminant(strengths);
            atCentre = k == 0 ? logDeterminant : atCentre;
            dispersions[k] = dispersion * Math.exp((atCentre - logDeterminant) / dispersionDegrees());
        }
        // With the variances' ratios known, the dispersion would rest on the groups' degrees of freedom too.
        degrees = Degrees.constant(Math.max(
                residualDegrees, (double) estimate.likelihood().count() - problem.rank() + problem.randomEffects()));
    }

    /** As the log determinants rise by 1, the best log dispersion is expected to fall by 1 over this. */
    private double dispersionDegrees() {
        return estimate.law().hasKnownDispersion() ? Double.POSITIVE_INFINITY : Math.max(1, prior.residualDegrees());
    }

    private double[][] directions() {
        int count = entries.size();
        int size = count + estimate.likelihood().errors().parameters().size();
        double[][] information = new double[size][size];
        Derivatives ofGroups = derivatives(
                count, move -> criterion(Arrays.copyOf(move, size), prior).logDeterminant(strengths));
        for (int k = 0; k < count; k++) {
            for (int l = 0; l < count; l++) {
                information[k][l] = -ofGroups.hessian()[k][l]
                        - ofGroups.gradient()[k] * ofGroups.gradient()[l] / dispersionDegrees();
            }
        }
        Derivatives ofErrors = derivatives(
                size - count,
                move -> criterion(Vectors.concat(new double[count], move), prior)
                        .value(strengths));
        for (int k = count; k < size; k++) {
            System.arraycopy(ofErrors.hessian()[k - count], 0, information[k], count, size - count);
        }
        // Where a system is singular to rounding, the differences say nothing.
        Eigen parts = Eigen.of(Matrices.of(
                size, k -> Vectors.map(information[k], entry -> Double.isFinite(entry) ? entry : 0)));
        return Matrices.of(
                size,
                k -> Vectors.scaled(1 / Math.sqrt(Math.max(NO_INFORMATION, parts.values()[k])), parts.vectors()[k]));
    }

    /**
     * The mean of a forward and a backward mixed difference is accurate enough to find a direction of no information.
     */
    private static Derivatives derivatives(int size, ToDoubleFunction<double[]> function) {
        double here = size == 0 ? 0 : function.applyAsDouble(new double[size]);
        Derivatives forward = Derivatives.of(function, size, here, LENGTH);
        Derivatives backward = size > 1 ? Derivatives.of(function, size, here, -LENGTH) : forward;
        return new Derivatives(
                forward.gradient(), Matrices.scaled(0.5, Matrices.step(forward.hessian(), 1, backward.hessian())));
    }

    private Problem problem(double[] move) {
        List<ErrorStructure.Parameter> errors = estimate.likelihood().errors().parameters();
        double[] own = Arrays.copyOfRange(move, entries.size(), move.length);
        return Vectors.largest(own) == 0
                ? estimate.problem()
                : estimate.problem()
                        .withErrors(Vectors.of(own.length, k -> errors.get(k).value() + own[k]));
    }

    private List<double[][]> changes(double[] move) {
        List<double[][]> changes = Lists.map(estimate.groups().terms(), own -> new double[own.size()][own.size()]);
        for (int k = 0; k < entries.size(); k++) {
            GroupPrior.Entry entry = entries.get(k);
            changes.get(entry.term())[entry.row()][entry.column()] = move[k];
            changes.get(entry.term())[entry.column()][entry.row()] = move[k];
        }
        return changes;
    }

    private GroupPrior groups(double[] move) {
        return centre.moved(changes(move), 0);
    }

    private PenalisedModel system(Problem problem, GroupPrior groups) {
        return estimate.system(estimate.expandedIn(problem).with(groups));
    }

    private RestrictedLikelihood criterion(double[] move, Prior given) {
        Problem problem = problem(move);
        return criterion(problem, system(problem, groups(move)), given);
    }

    private RestrictedLikelihood criterion(Problem problem, PenalisedModel system, Prior given) {
        return new RestrictedLikelihood(
                problem.likelihood(), given, system, estimate.law().hasKnownDispersion() ? 1 : Double.NaN);
    }

    /**
     * Returns the groups' prior one scoring step from maximum likelihood towards the restricted one. The former takes
     * no account of the coefficients that were fitted, so with p of them between G groups it understates the variance
     * of a group's mean by (G − p)/G.
     */
    GroupPrior unbiased() {
        int size = directions.length;
        Prior onFace = new Prior(estimate.bounds().face(), prior.ranks(), prior.fixed(), prior.residualDegrees());
        Compressed gram = estimate.information().model().products().sparse();
        ToDoubleFunction<double[]> ofCoefficients =
                move -> criterion(move, onFace).logDeterminant(strengths)
                        - new GroupSystem(groups(move), gram).logDeterminant();
        double here = ofCoefficients.applyAsDouble(new double[size]);
        double[] step = new double[size];
        for (double[] direction : directions) {
            double length = LENGTH * LENGTH / Vectors.norm(direction);
            double slope = (ofCoefficients.applyAsDouble(Vectors.scaled(length, direction)) - here) / length;
            Vectors.addScaled(step, Double.isFinite(slope) ? -slope : 0, direction);
        }
        double[] capped = Vectors.scaled(Math.min(1, LARGEST_BIAS / Vectors.largest(step)), step);
        return estimate.groups().moved(changes(capped), 0);
    }

    /** Returns the degrees of freedom behind the variance of a linear function of β. */
    double of(SparseRow row) {
        return degrees.at(Degrees.sensitivity(Vectors.of(
                dispersions.length,
                k -> dispersions[k] * Math.pow(posteriors.get(k).standardError(row), 2))));
    }

    /** Returns the same in the form that a model keeps. */
    Degrees saved() {
        return new Degrees(
                degrees.pooled(),
                Degrees.sensitivity(dispersions),
                Lists.of(dispersions.length, k -> posteriors.get(k).covariance(dispersions[k])));
    }
}
