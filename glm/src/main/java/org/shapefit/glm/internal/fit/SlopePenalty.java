package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Problem;

/**
 * Fits one problem under a ridge or a lasso of any strength λ, with its curves' smoothing held. With W the total prior
 * weight and s each column's standard deviation, the deviance gains Wλ Σ (sβ)² or 2Wλ Σ |sβ|, as in glmnet.
 *
 * <p>Where each slope keeps one sign, the lasso is linear, and the signs are constraints like any others. So it is
 * fitted in one orthant; each slope that rests at 0 with a score beyond its penalty on the other side changes sign; and
 * that is repeated until none does. Each round lowers the objective, and the last meets the conditions for an optimum.
 */
public final class SlopePenalty {
    /** A score must exceed its penalty by this share to count, since the fit is no more exact. */
    private static final double EXCESS = 1e-7;

    /** The rounds allowed for each slope. One or two in all are usual. */
    private static final int MOST_ROUNDS = 20;

    private final Problem problem;
    private final List<Restriction> restrictions;
    private final double[] smoothing;
    private final int[] columns;

    /** The least and greatest value that the constraints leave each slope. */
    private final double[] lower;

    private final double[] upper;
    private final double[] signs;
    private @Nullable Estimate last;

    /** Takes the λ of the penalties that are not the ridge's. */
    public SlopePenalty(Problem problem, List<Restriction> restrictions, double[] smoothing) {
        this.problem = problem;
        this.restrictions = restrictions;
        this.smoothing = smoothing;
        columns = problem.slopes().columns();
        lower = Vectors.filled(columns.length, Double.NEGATIVE_INFINITY);
        upper = Vectors.filled(columns.length, Double.POSITIVE_INFINITY);
        if (isLasso()) {
            restrictions.forEach(this::noteBound);
        }
        signs = Vectors.of(columns.length, k -> upper[k] > 0 ? 1 : -1);
    }

    private boolean isLasso() {
        return problem.shrinkage().kind() == Shrinkage.Kind.LASSO;
    }

    private void noteBound(Restriction restriction) {
        SparseRow row = restriction.row();
        for (int k : Vectors.which(columns.length, own -> row.get(columns[own]) != 0)) {
            Checks.require(
                    Arrays.stream(row.value()).filter(value -> value != 0).count() == 1,
                    "a lasso penalty takes bounds on single slopes, but the constraint " + restriction.text()
                            + " ties one to other coefficients; use a ridge penalty");
            double first = restriction.lower() / row.get(columns[k]);
            double second = restriction.upper() / row.get(columns[k]);
            lower[k] = Math.max(lower[k], Math.min(first, second));
            upper[k] = Math.min(upper[k], Math.max(first, second));
        }
    }

    /** Returns the fit at one strength. It starts from the last, so a path is cheaper than its fits alone. */
    public Estimate at(double strength) {
        if (!isLasso()) {
            double[] lambdas = Vectors.concat(smoothing, Vectors.filled(columns.length, strength));
            last = Fitter.at(problem, restrictions, lambdas, last, null);
            return last;
        }
        double weight = problem.likelihood().responses().moments().weight();
        double[] sizes = Vectors.scaled(weight * strength, problem.slopes().deviations());
        if (last != null) {
            turnSigns(last, sizes);
        }
        for (int round = 0; round < MOST_ROUNDS * columns.length; round++) {
            last = Fitter.at(problem, Lists.concat(orthant(), restrictions), smoothing, last, linear(sizes));
            if (!turnSigns(last, sizes)) {
                return atZeros(last);
            }
        }
        throw new SolverException("the signs of the lasso's slopes did not settle");
    }

    private List<Restriction> orthant() {
        return Lists.of(columns.length, k -> {
            String name = problem.design()
                    .terms()
                    .get(problem.slopes().terms()[k])
                    .spec()
                    .label();
            return Restriction.nonNegative(
                    SparseRow.unit(columns[k]).times(signs[k]), "the lasso holds " + name + " at 0");
        });
    }

    /** Returns the penalty within the orthant, given half its slope in each coefficient. */
    private ExtraPenalty linear(double[] sizes) {
        SparseRow half = new SparseRow(columns, Vectors.product(signs, sizes));
        return (beta, step, law, damping, strengths) -> {
            WorkingModel model = problem.likelihood().at(beta, step, law, damping, 0);
            return model.penalised(
                    2 * half.dot(beta),
                    Vectors.EPSILON * half.absoluteDot(beta),
                    Vectors.minus(model.score(), half.dense(beta.length)));
        };
    }

    /** The orthant's constraints are a fit's first. */
    private boolean isZero(Estimate fit, int slope) {
        return fit.bounds().binding().get(slope);
    }

    /** Turns each slope that is 0 and would gain on the other side, and says whether there was any. */
    private boolean turnSigns(Estimate fit, double[] sizes) {
        boolean turned = false;
        for (int k = 0; k < columns.length; k++) {
            double pull = -signs[k] * fit.information().model().score()[columns[k]];
            if (isZero(fit, k) && pull > (1 + EXCESS) * sizes[k] && (signs[k] > 0 ? lower[k] < 0 : upper[k] > 0)) {
                signs[k] = -signs[k];
                turned = true;
            }
        }
        return turned;
    }

    /** Returns the fit with an exact 0 for each slope that only rounding keeps from it. */
    private Estimate atZeros(Estimate fit) {
        double[] beta = fit.beta().clone();
        for (int k : Vectors.which(columns.length, slope -> isZero(fit, slope))) {
            beta[columns[k]] = 0;
        }
        return fit.at(beta);
    }
}
