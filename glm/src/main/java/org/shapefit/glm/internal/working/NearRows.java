package org.shapefit.glm.internal.working;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The rows near a quantile fit, which are all that the last stages of its path need to see (Portnoy and Koenker, 1997).
 * Any other row's loss is a straight line in β for as long as its residual keeps its sign, so those rows are summed
 * once. The line lies below the loss, so a minimum at which no such sign has changed is the minimum for all the rows.
 */
public final class NearRows {
    /** With fewer rows than this a pass is cheap anyway. */
    private static final int FEWEST_ROWS = 5000;

    /** It is worth keeping at most this share of the rows, and one machine keeps at most the second number. */
    private static final double MOST_SHARE = 0.25;

    private static final int MOST_ROWS = 1_000_000;

    private final Problem problem;
    private final Split split;
    private final Parts parts;

    private NearRows(Problem problem, Split split, Parts parts) {
        this.problem = problem;
        this.split = split;
        this.parts = parts;
    }

    /** The near rows, and the sums of the others; the rows are no longer kept once their count is over the limit. */
    private record Parts(ArrayList<Frame> near, long count, WorkingModel far) implements Serializable {}

    /**
     * The pass that parts the rows.
     *
     * @param rounded gives the far rows' curvature
     * @param sharp gives their slope
     */
    private record Split(
            Predictor predictor, Outcome outcome, Law rounded, Law sharp, double[] beta, double reach, long limit)
            implements Pass<Parts> {
        @Override
        public Parts empty() {
            return new Parts(new ArrayList<>(), 0, WorkingModel.dense(predictor.size()));
        }

        @Override
        public Parts add(Parts sum, Frame block) {
            SparseDesign design = predictor.design(block);
            Observations rows = outcome.read(block);
            double[] eta = design.addProduct(beta, predictor.offset(block));
            int[] near = IntStream.range(0, eta.length)
                    .filter(i -> Math.abs(rows.y()[i] - eta[i]) <= reach)
                    .toArray();
            double[] weights = rows.weights().clone();
            Arrays.stream(near).forEach(i -> weights[i] = 0);
            Observations far = rows.withWeights(weights);
            Working slope = Working.expected(sharp, far, eta, 1);
            sum.far.products.add(design, Working.expected(rounded, far, eta, 1).weights(), slope.scores());
            sum.far.objective += slope.objective();
            if (near.length > 0 && sum.count <= limit) {
                sum.near.add(block.select(near));
            }
            return new Parts(sum.near, sum.count + near.length, sum.far);
        }

        @Override
        public Parts merge(Parts first, Parts second) {
            first.far.products.add(second.far.products);
            first.far.objective += second.far.objective;
            if (first.count + second.count <= limit) {
                first.near.addAll(second.near);
            }
            return new Parts(first.near, first.count + second.count, first.far);
        }
    }

    /** Keeps the rows whose residuals at β are within some reach, or returns null if that would save little. */
    public static @Nullable NearRows of(Problem problem, double[] beta, Law rounded, Law sharp, double reach) {
        if (problem.count() < FEWEST_ROWS || !problem.design().structure().isDense()) {
            return null;
        }
        long limit = (long) Math.min(MOST_ROWS, MOST_SHARE * (double) problem.count());
        Split split = new Split(problem.design().predictor(), problem.outcome(), rounded, sharp, beta, reach, limit);
        Parts parts = problem.rows().aggregate(split);
        parts.far.finish();
        return parts.count > limit ? null : new NearRows(problem, split, parts);
    }

    /**
     * Returns the working model at β, as {@link Problem#at} does. The far rows keep a share of the curvature that they
     * had, about the point at which they were set aside, so that no direction is without one.
     */
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double share) {
        Evaluation pass = problem.evaluation(beta, step, law, damping, 0);
        WorkingModel model = pass.empty();
        for (Frame block : parts.near) {
            pass.add(model, block);
        }
        WorkingModel far = parts.far;
        double[] moved = Vectors.minus(beta, split.beta);
        double[] pull = Vectors.scaled(share, far.times(moved));
        model.products.add(
                new DenseProducts(Matrices.scaled(share, far.denseGram()), Vectors.minus(far.score, pull), null));
        model.objective += far.objective - 2 * Vectors.dot(moved, far.score) + Vectors.dot(moved, pull);
        return model.finish();
    }

    /** Says whether every far row's residual at β has the sign that it had. */
    public boolean holdAt(double[] beta) {
        Split before = split;
        Pass.Sum crossings = block -> {
            double[] y = before.outcome.read(block).y();
            double[] then = before.predictor.offset(block);
            double[] now = then.clone();
            before.predictor.design(block).addProducts(before.beta, then, beta, now);
            return (double) IntStream.range(0, y.length)
                    .filter(i -> Math.abs(y[i] - then[i]) > before.reach && (y[i] > then[i]) != (y[i] > now[i]))
                    .count();
        };
        return problem.rows().aggregate(crossings) == 0;
    }
}
