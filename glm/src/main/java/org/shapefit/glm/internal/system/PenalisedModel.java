package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.spi.Covariance;

/**
 * A working model at a point, in coordinates, ready for any smoothing. With each penalty's <em>strength</em> s, which
 * is λ times the null model's total weight, a step δ changes the objective by δ' hessian δ − 2 descent'δ.
 *
 * @param ridge what holds aliased parameters in place, if there are any that move
 * @param reduction the wide variables that were eliminated to leave these coordinates, if there were any
 * @param floored whether that left some variable no curvature, so that it was given a little
 */
public record PenalisedModel(
        Coordinates coordinates,
        Point point,
        WorkingModel model,
        double[][] gram,
        double[] score,
        double @Nullable [][] ridge,
        @Nullable Reduction reduction,
        boolean floored) {
    /** A coordinate whose rows have all lost their weight keeps this share of the total, so that it has a curvature. */
    private static final double LEAST_CURVATURE = 1e-200;

    /** Enough to factor any Hessian that is singular only by rounding. */
    private static final double TURNING_JITTER = 1e-12;

    /** Returns the curvature of a coordinate whose rows have all lost their weight. */
    static double leastCurvature(WorkingModel model) {
        return Math.max(Double.MIN_NORMAL, LEAST_CURVATURE * Math.min(1, model.weight()));
    }

    /** Returns the change that a step makes, with any eliminated variables at their best. */
    public Point change(double[] step) {
        return reduction == null
                ? coordinates.change(step)
                : new Point(reduction.change(step), coordinates.roughness(step));
    }

    /** Returns a linear function of β as one of the coordinates, and one of any eliminated variables' own errors. */
    Reduction.Parts parts(SparseRow row) {
        return reduction == null
                ? new Reduction.Parts(coordinates.of(row).effects(), SparseRow.ZERO, SparseRow.ZERO)
                : reduction.parts(row);
    }

    /** Returns the covariance of β, given that of the coordinates and the dispersion. */
    public Covariance covariance(double[][] ofCoordinates, double dispersion) {
        return reduction == null
                ? Covariance.of(Posterior.spread(ofCoordinates, coordinates.directions(), point.beta().length))
                : new Covariance(ofCoordinates, reduction.loadings(dispersion));
    }

    /** Returns what any eliminated variables gain on their own, less the groups' prior at this point. */
    public double eliminatedGain() {
        return reduction == null ? 0 : reduction.gain();
    }

    /** Returns their part in the log determinant of the whole Hessian. */
    public double eliminatedLogDeterminant() {
        return reduction == null ? 0 : reduction.logDeterminant();
    }

    /** Returns the matrix that the strengths and the ridge add to X'WX. */
    public double[][] addedTo(double[][] matrix, double[] strengths) {
        double[][] sum = ridge == null ? Matrices.copy(matrix) : Matrices.step(matrix, 1, ridge);
        for (int a = 0; a < strengths.length; a++) {
            Coordinates.Penalised own = coordinates.penalised().get(a);
            for (int i = 0; i < own.members().length; i++) {
                for (int j = 0; j < own.members().length; j++) {
                    sum[own.members()[i]][own.members()[j]] += strengths[a] * own.matrix()[i][j];
                }
            }
        }
        return sum;
    }

    /** Returns half the objective's second derivative, with its diagonal raised by a relative jitter. */
    public double[][] hessian(double[] strengths, double jitter) {
        double[][] hessian = addedTo(gram, strengths);
        double least = leastCurvature(model);
        for (int j = 0; j < hessian.length; j++) {
            hessian[j][j] = Math.max(least, hessian[j][j] * (1 + jitter));
        }
        return hessian;
    }

    /** Returns half the gradient of one penalty of unit strength, where Eβ is as given. */
    public double[] penaltyGradient(int penalty, double[] roughness) {
        Coordinates.Penalised own = coordinates.penalised().get(penalty);
        double[] gradient = new double[score.length];
        for (int k = 0; k < own.members().length; k++) {
            gradient[own.members()[k]] = own.roughness()[k].dot(roughness);
        }
        return gradient;
    }

    /** Returns minus half the objective's gradient. */
    public double[] descent(double[] strengths) {
        return descent(score, strengths);
    }

    /** Returns the same for another score in these coordinates. */
    public double[] descent(double[] otherScore, double[] strengths) {
        double[] descent = otherScore.clone();
        for (int a = 0; a < strengths.length; a++) {
            Vectors.addScaled(descent, -strengths[a], penaltyGradient(a, point.roughness()[a]));
        }
        return descent;
    }

    /** Returns a penalty's own rows of S times a matrix, with S at the given strength. */
    public double[][] penaltyTimes(int penalty, double strength, double[][] matrix) {
        Coordinates.Penalised own = coordinates.penalised().get(penalty);
        double[][] rows = Arrays.stream(own.members()).mapToObj(j -> matrix[j]).toArray(double[][]::new);
        return Matrices.of(
                rows.length, k -> Matrices.combine(Vectors.scaled(strength, own.matrix()[k]), rows, matrix.length));
    }

    /** Returns tr(SV) for one penalty, given its {@link #penaltyTimes} V. */
    public double trace(int penalty, double[][] product) {
        int[] members = coordinates.penalised().get(penalty).members();
        return Vectors.sum(Vectors.of(members.length, k -> product[k][members[k]]));
    }

    /** Returns tr(SVTV) for two penalties, given each one's {@link #penaltyTimes} V. */
    public double trace(int first, double[][] firstProduct, int second, double[][] secondProduct) {
        int[] rows = coordinates.penalised().get(first).members();
        int[] columns = coordinates.penalised().get(second).members();
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                sum += firstProduct[i][columns[j]] * secondProduct[j][rows[i]];
            }
        }
        return sum;
    }

    /**
     * Returns the model in coordinates that make a jittered Hessian the identity, with its sums taken afresh along
     * them. That doubles the digits which the Hessian can span, as a second Cholesky step does for a QR decomposition.
     *
     * @param pass gives the working model along some directions of β
     */
    public PenalisedModel turned(double[] strengths, Function<double[][], WorkingModel> pass) {
        double[][] turn =
                Cholesky.skipping(hessian(strengths, TURNING_JITTER), 0).inverseColumns();
        Coordinates other = coordinates.turned(turn);
        WorkingModel fresh =
                pass.apply(Matrices.of(turn.length, k -> other.directions()[k].dense(point.beta().length)));
        double[][] turnedRidge = ridge == null ? null : Matrices.sandwich(turn, ridge);
        return new PenalisedModel(other, point, model, fresh.denseGram(), fresh.score(), turnedRidge, null, false);
    }

    /** Returns the model with some rows of β held where they are by pseudo-observations of this relative weight. */
    public PenalisedModel holding(List<SparseRow> rows, double relativeWeight) {
        double[][] held = rows.isEmpty() ? gram : Matrices.copy(gram);
        for (SparseRow given : rows) {
            SparseRow row = coordinates
                    .of(given.times(1 / Math.max(Double.MIN_NORMAL, Vectors.largest(given.value()))))
                    .effects();
            for (int k = 0; k < row.size(); k++) {
                row.addTo(held[row.index()[k]], relativeWeight * model.weight() * row.value()[k]);
            }
        }
        return new PenalisedModel(coordinates, point, model, held, score, ridge, reduction, floored);
    }
}
