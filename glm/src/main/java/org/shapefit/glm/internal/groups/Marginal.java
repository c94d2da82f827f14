package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.VarianceError;

/**
 * The integrated likelihood at some fixed coefficients, with the variances and any dispersion at their best for them.
 * So the fitter sees a profile likelihood, and its errors, tests and intervals allow for their estimation. Immutable.
 */
public final class Marginal {
    /**
     * Information that is below this share of the mode's own in some direction would give a step that is far too long.
     */
    private static final double LEAST_SHARE = 0.003;

    /**
     * With few groups the profile may be flat or not concave. A step then allows for only one of these shares of what
     * estimating the outer parameters takes from the information.
     */
    private static final double[] TAKEN = {1, 0.97, 0.9, 0.7, 0.4, 0};

    /** These shares of each column's own weight are within the rounding, and the error, of the information. */
    private static final double[] SLACKS = {1e-12, 1e-6};

    /** Errors do not allow for the variances in that way if the score alone would take this share. */
    private static final double SPURIOUS = 0.25;

    /** A column with a smaller share of its information left over by earlier ones has none of its own. */
    private static final double ALIASED = 1e-9;

    /** Finding the modes and the variances takes about this many passes, however few the nodes. */
    private static final int LEAST_COST = 20;

    /** A shift of this many standard errors from more nodes is worth a warning. */
    private static final double LARGE_SHIFT = 0.05;

    /** A maximum leaves the log-likelihood less to gain than this, as a tenth of a standard error does. */
    private static final double LEFT = 0.005;

    /** The score of a rough integral is not its slope, so it may promise as much as two standard errors do. */
    private static final double LEFT_IF_ROUGH = 2;

    final Setting setting;
    final Integral integral;
    final Accuracy accuracy;

    /** The outer parameters at which the outer rows of the information were found. */
    final double[] informedAt;

    private final GroupRows rows;
    private final double heldScale;
    private final OuterStep outer;
    private final GroupPrior prior;

    /**
     * How the integral is taken.
     *
     * @param nodes for each effect; 1 for Laplace's approximation
     * @param error what more nodes change in the log-likelihood
     * @param shift what they change in an estimate, in standard errors
     * @param whole whether each step is to have the whole information, which by Laplace's approximation is dear
     */
    public record Accuracy(int nodes, double error, double shift, boolean whole) {
        /** Says whether the user must be told that the nodes were too few. */
        public boolean isRough() {
            return shift > LARGE_SHIFT;
        }
    }

    Marginal(
            GroupRows rows,
            Setting setting,
            Integral integral,
            Accuracy accuracy,
            double[] informedAt,
            double heldScale) {
        this.rows = rows;
        this.setting = setting;
        this.integral = integral;
        this.accuracy = accuracy;
        this.informedAt = informedAt;
        this.heldScale = heldScale;
        outer = new OuterStep(setting, integral);
        double dispersion = setting.density().dispersion();
        prior = setting.prior()
                .at(Vectors.scaled(1 / Math.sqrt(dispersion), setting.prior().parameters()), dispersion)
                .opened(false);
    }

    /** Returns the same for another integral, with the information found at some outer parameters. */
    Marginal with(Setting other, Integral there, double[] informed) {
        return new Marginal(rows, other, there, accuracy, informed, heldScale);
    }

    Marginal with(Accuracy other) {
        return new Marginal(rows, setting, integral, other, informedAt, heldScale);
    }

    /** Returns it as the start of fits whose objectives are to be compared with its own. */
    public Marginal held() {
        return new Marginal(rows, setting, integral, accuracy, informedAt, scale());
    }

    OuterStep outer() {
        return outer;
    }

    /** Returns the multiple of −2 log L that is the fitter's objective: the dispersion, as in a deviance. */
    public double scale() {
        return Double.isNaN(heldScale) ? dispersion() : heldScale;
    }

    /** Returns the dispersion. */
    public double dispersion() {
        return setting.density().dispersion();
    }

    /** Returns the law, with its own parameters as they are here. */
    public Law law() {
        return setting.density().law();
    }

    /** Returns the prior, in multiples of the dispersion. */
    public GroupPrior prior() {
        return prior;
    }

    /** Returns how the integral was taken. */
    public Accuracy accuracy() {
        return accuracy;
    }

    /** Returns what the log-likelihood could still gain from the outer parameters. */
    public double shortfall() {
        return Math.min(1, outer.gain(integral.score()));
    }

    /**
     * Says whether it is a maximum, given what a step of the coefficients promises the log-likelihood. A variance at
     * the top of its range may still promise more.
     */
    public boolean isMaximum(double promise) {
        double ofOuter = prior.terms().stream().anyMatch(GroupCovariance::isAtLargest)
                ? 0
                : Math.pow(Vectors.norm(outer.whiten(integral.score())), 2) / 2;
        return promise + ofOuter <= (accuracy.isRough() ? LEFT_IF_ROUGH : LEFT);
    }

    /** Returns the log-likelihood. */
    public double logLikelihood() {
        return -integral.loss() + (shortfall() < 1 ? shortfall() : 0);
    }

    /** Returns the model's columns that are fixed. */
    public int[] columns() {
        return rows.fixedColumns;
    }

    /** Returns all the model's coefficients, with the random effects at their modes. */
    public double[] coefficients() {
        return rows.coefficients(setting, integral.modes());
    }

    /** Returns, for each independent direction of the outer parameters, its information with each fixed coefficient. */
    private double[][] crossed() {
        int count = informedAt.length;
        return Matrices.of(
                count,
                k -> Arrays.copyOfRange(
                        Matrices.combine(
                                outer.directions()[k],
                                Arrays.copyOf(integral.information(), count),
                                integral.score().length),
                        count,
                        integral.score().length));
    }

    /** Returns the score for the fixed coefficients, times the scale. */
    public double[] score() {
        double[] own = Arrays.copyOfRange(integral.score(), informedAt.length, integral.score().length);
        return Vectors.scaled(
                scale(),
                shortfall() < 1
                        ? Vectors.minus(own, Matrices.combine(outer.whiten(integral.score()), crossed(), own.length))
                        : own);
    }

    /**
     * Returns what must be added to the fixed columns' X'WX at the modes to give the information, times the scale, or
     * nothing if that is not definite.
     *
     * @param exact whether the information is for errors, and not only for a step
     */
    public Optional<double[][]> correction(Compressed gram, boolean exact) {
        double[][] ofMode = new GroupSystem(prior(), gram).complement(columns());
        int first = informedAt.length;
        double[][] whole = integral.isWhole()
                ? Matrices.of(
                        ofMode.length,
                        j -> Vectors.scaled(
                                scale(),
                                Arrays.copyOfRange(integral.information()[first + j], first, first + ofMode.length)))
                : ofMode;
        double[][] taken = first == 0 ? new double[whole.length][whole.length] : Matrices.gram(crossed());
        double[] diagonal = Vectors.select(gram.diagonal(), columns());
        double[] shares = first == 0 ? new double[] {1} : !exact ? TAKEN : new double[] {isHeldBack(ofMode) ? 0 : 1};
        for (double share : shares) {
            double[][] all = Matrices.step(whole, -share * scale(), taken);
            // What a column without any weight seems to have is the error of a difference.
            double[][] information = Matrices.of(
                    all.length, j -> Vectors.of(all.length, k -> diagonal[j] > 0 && diagonal[k] > 0 ? all[j][k] : 0));
            for (double slack : SLACKS) {
                double[][] excess = Matrices.step(information, exact ? 0 : -LEAST_SHARE, ofMode);
                double[][] correction = Matrices.step(information, -1, ofMode);
                for (int j = 0; j < diagonal.length; j++) {
                    excess[j][j] += diagonal[j] > 0 ? slack * diagonal[j] : 1;
                    correction[j][j] += exact ? 0 : slack * diagonal[j];
                }
                if (Cholesky.overwriting(excess).isWhole()) {
                    return Optional.of(correction);
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Says whether a penalty or a constraint holds the coefficients far from the free maximum, beside the number of
     * groups. Their observed information with the variances is then mostly their own score, and not a correlation of
     * the estimates. For G normal group means and a score statistic U, it takes the share 2U/G of their information.
     */
    private boolean isHeldBack(double[][] information) {
        double[] score = score();
        double statistic =
                Vectors.dot(score, Cholesky.revealing(information, ALIASED).solve(score)) / scale();
        return prior.terms().stream().allMatch(own -> 2 * statistic > SPURIOUS * own.groups());
    }

    /** Returns the independent errors of the covariances, with how much of each goes with the coefficients'. */
    public List<VarianceError> errors() {
        double[][] crossed = crossed();
        double[] parameters = setting.prior().parameters();
        return Lists.of(crossed.length, k -> {
            // A covariance is quadratic in its factor, so a central difference of any length is exact.
            double[] change = Arrays.copyOf(outer.directions()[k], parameters.length);
            List<GroupCovariance> up =
                    setting.prior().at(Vectors.step(parameters, 0.5, change), 1).terms();
            List<GroupCovariance> down = setting.prior()
                    .at(Vectors.step(parameters, -0.5, change), 1)
                    .terms();
            Function<GroupCovariance, double[][]> square = own -> Matrices.gram(Matrices.transpose(own.factor()));
            return new VarianceError(
                    new SparseRow(columns(), Vectors.scaled(-1, crossed[k])),
                    Lists.of(up.size(), t -> Matrices.step(square.apply(up.get(t)), -1, square.apply(down.get(t)))));
        });
    }

    /** Returns some coefficients with the random effects among them replaced by their modes. */
    public double[] withModes(double[] beta) {
        double[] all = coefficients();
        Arrays.stream(rows.fixedColumns).forEach(column -> all[column] = beta[column]);
        return all;
    }

    /** Returns about how many plain passes over the rows a step costs. */
    public int cost() {
        return Math.max(LEAST_COST, (int) Math.pow(accuracy.nodes(), rows.width()));
    }
}
