package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.response.Comparisons;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.PartialLaw;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The working model of rows that are compared within sets. It is that of independent rows at their sets' baselines,
 * less what those baselines absorb. They absorb the whole intercept, which therefore gets no score, and an information
 * of its own that only holds it still.
 */
final class PartialLikelihood {
    /** The opening fit moves no row's η by more than this, a factor of 20 in its risk. */
    private static final double LONGEST_MOVE = 3;

    /**
     * Newton's move is a row's residual over the typical weight, which rare events make tiny; so the factor is capped.
     */
    private static final double LARGEST_FACTOR = 2;

    /** The information is a difference, of which less than this share is rounding. */
    private static final double ROUNDING = 1e-11;

    /**
     * A direction that keeps less than this share of the information that it has without any effects has gone to
     * infinity.
     */
    private static final double LOST = 1e-6;

    private final Law law;
    private final Designs designs;
    private final LocalRows rows;
    private final Observations observed;
    private final Comparisons sets;
    private final double[] offsets;
    private final RowEntries entries;
    private final int size;
    private @Nullable WorkingModel reference;

    PartialLikelihood(Designs designs, Responses responses, Comparisons sets) {
        this.designs = designs;
        this.sets = sets;
        law = responses.outcome().law();

        rows = (LocalRows) responses.rows();
        Predictor predictor = designs.predictor();
        size = predictor.size();
        Heap.require(
                "a model of the " + law.name() + " family on " + rows.frame().size() + " rows",
                (3.0 * predictor.width() + 20) * rows.frame().size(),
                "fit a sample of the rows without an event");
        observed = responses.outcome().read(rows.frame());
        offsets = predictor.offset(rows.frame());
        entries = predictor.design(rows.frame()).byRow();
    }

    /** Returns the places of a block's rows among all. */
    static int[] positions(Frame block) {
        return Arrays.stream(block.numbers(PartialLaw.POSITION))
                .mapToInt(row -> (int) row)
                .toArray();
    }

    /** Returns Xβ. */
    private double[] product(double[] beta) {
        int width = entries.width();
        return Vectors.of(offsets.length, row -> {
            double sum = 0;
            for (int at = row * width; at < (row + 1) * width; at++) {
                sum += entries.values()[at] * beta[entries.columns()[at]];
            }
            return sum;
        });
    }

    Comparisons.Shares shares(double[] beta) {
        return sets.at(Vectors.step(offsets, 1, product(beta)));
    }

    /** Returns the rows' contributions to the score at some shares. */
    Function<int[], WorkingRows> contributions(Comparisons.Shares shares) {
        int width = entries.width();
        return shares.contributions(
                row -> new SparseRow(
                        Arrays.copyOfRange(entries.columns(), row * width, (row + 1) * width),
                        Arrays.copyOfRange(entries.values(), row * width, (row + 1) * width)),
                size);
    }

    /** Returns the value to which the opening least-squares fit pulls each row's η: a short step from no effects. */
    double[] starts(double typical) {
        double[] scores = Working.expected(
                        law, observed, Vectors.step(offsets, 1, sets.at(offsets).baseline()), typical)
                .scores();
        double factor = Math.min(LARGEST_FACTOR, 1 / typical);
        return Vectors.of(scores.length, row -> {
            double move = factor * scores[row] / observed.weights()[row];
            return offsets[row] + Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, move));
        });
    }

    /**
     * Returns the information where no term has an effect, less its rounding, so that what the sets absorb shows as
     * aliased.
     */
    synchronized WorkingModel reference() {
        reference = reference == null ? at(new double[size], null, Working.EXPECTED, 0, ROUNDING) : reference;
        return reference;
    }

    WorkingModel at(double[] beta, double @Nullable [] step, double damping, double hidden) {
        return at(beta, step, damping, hidden, 0);
    }

    /** The discount is the share of each diagonal entry of X'WX that is taken off as rounding. */
    private WorkingModel at(double[] beta, double @Nullable [] step, double damping, double hidden, double discount) {
        double[] eta = Vectors.step(offsets, 1, product(beta));
        Comparisons.Shares shares = sets.at(eta);
        double[] whole = Vectors.step(eta, 1, shares.baseline());
        Working working = new Working(eta.length, damping, 1);
        law.evaluate(observed, whole, working);
        WorkingModel model = rows.aggregate(Pass.inPlace(
                        () -> new WorkingModel(new DenseProducts(size), new Edges()),
                        (sums, block) -> {
                            int[] own = positions(block);
                            sums.products.add(
                                    designs.of(block),
                                    Vectors.select(working.weights(), own),
                                    Vectors.select(working.scores(), own));
                        },
                        WorkingModel::merge))
                .finish();
        double[][] absorbed = shares.absorbed(entries, size);
        double[][] gram = model.denseGram();
        for (int j = 0; j < size; j++) {
            gram[j][j] *= 1 - discount;
            Vectors.addScaled(gram[j], -1, absorbed[j]);
            gram[j][0] = 0;
        }
        Arrays.fill(gram[0], 0);
        gram[0][0] = Vectors.dot(observed.y(), observed.weights());
        model.score[0] = 0;
        model.objective = 2 * Vectors.sum(shares.losses());
        model.deviance = model.objective;
        model.pearson = model.objective;
        model.weight = Vectors.sum(working.weights());
        model.rounding = Vectors.EPSILON * (1 + Vectors.largest(eta)) * gram[0][0];
        model.finest = 1;
        model.escape = discount == 0 && isSeparated(eta, gram) ? Double.POSITIVE_INFINITY : 0;
        if (step != null) {
            measure(model, eta, whole, product(step), hidden);
        }
        return model.with(model.products, model.score);
    }

    /**
     * Says whether some direction has lost its information, which needs rows whose risks differ by as large a factor.
     */
    private boolean isSeparated(double[] eta, double[][] information) {
        DoubleSummaryStatistics range =
                Arrays.stream(Vectors.minus(eta, offsets)).summaryStatistics();
        if (range.getMax() - range.getMin() < -Math.log(LOST)) {
            return false;
        }
        double[] scales = Vectors.map(reference().diagonal(), Math::abs);
        ToIntFunction<double[][]> lost =
                matrix -> Cholesky.revealing(matrix, LOST, scales).skipped().length;
        return lost.applyAsInt(information) > lost.applyAsInt(reference().denseGram());
    }

    /**
     * Records the largest move of a row's η plus its baseline in the last step. Under separation those sums come to
     * rest, though the coefficients do not.
     */
    private void measure(WorkingModel model, double[] eta, double[] whole, double[] moves, double hidden) {
        double[] before = Vectors.minus(eta, moves);
        double[] baseline = sets.at(before).baseline();
        for (int row = 0; row < eta.length; row++) {
            double earlier = before[row] + baseline[row];
            if (!law.isAtLimit(observed.y()[row], observed.weights()[row], whole[row], 1, hidden)) {
                model.move = Math.max(model.move, Math.abs(whole[row] - earlier));
            }
        }
    }
}
