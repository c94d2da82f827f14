package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;

/**
 * The rows near a quantile fit, which are all that the last stages of its path need to see (Portnoy and Koenker, 1997).
 * Any other row's loss is a straight line in β for as long as its residual keeps its sign, so those rows are summed
 * once. The line lies below the loss, so a minimum at which no such sign has changed is the minimum for all the rows.
 */
public final class NearRows {
    /** With fewer rows than this a pass is cheap anyway. */
    private static final int FEWEST_ROWS = 5000;

    /** With more than this share of the rows near the fit, setting the others aside saves too little. */
    private static final double MOST_SHARE = 0.25;

    /** The most near rows that one machine keeps. */
    private static final int MOST_ROWS = 1_000_000;

    /** The near rows are summed in about this many fixed stripes, so that the thread count changes no digit. */
    private static final int STRIPES = 4;

    /** Fewer blocks than this are not worth a thread. */
    private static final int FEWEST_BLOCKS = 16;

    private final Likelihood likelihood;
    private final Split split;
    private final Parts parts;

    private NearRows(Likelihood likelihood, Split split, Parts parts) {
        this.likelihood = likelihood;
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
    private record Split(Linearisation rounded, Law sharp, double reach, long limit) implements Pass<Parts> {
        @Override
        public Parts empty() {
            return new Parts(
                    new ArrayList<>(), 0, new WorkingModel(new DenseProducts(rounded.beta().length), new Edges()));
        }

        @Override
        public Parts add(Parts sum, Frame block) {
            Linearisation.Fitted fitted = rounded.at(block);
            Observations rows = fitted.observed();
            double[] eta = fitted.eta();
            int[] near = Vectors.which(eta.length, i -> Math.abs(rows.y()[i] - eta[i]) <= reach);
            double[] weights = rows.weights().clone();
            Arrays.stream(near).forEach(i -> weights[i] = 0);
            Observations far = new Observations(rows.y(), weights, rows.second(), rows.counts());
            Working slope = Working.expected(sharp, far, eta, 1);
            sum.far.products.add(
                    fitted.design(),
                    Working.expected(rounded.law(), far, eta, 1).weights(),
                    slope.scores());
            sum.far.objective += slope.objective();
            if (near.length > 0 && sum.count <= limit) {
                sum.near.add(block.select(near));
            }
            return new Parts(sum.near, sum.count + near.length, sum.far);
        }

        @Override
        public Parts merge(Parts first, Parts second) {

            if (first.count + second.count <= limit) {
                first.near.addAll(second.near);
            }
            return new Parts(first.near, first.count + second.count, first.far.merge(second.far));
        }
    }

    /** Keeps the rows whose residuals at β are within some reach, or returns null if that would save little. */
    public static @Nullable NearRows of(Likelihood likelihood, double[] beta, Law rounded, Law sharp, double reach) {
        if (likelihood.count() < FEWEST_ROWS || !(likelihood.opening().products instanceof DenseProducts)) {
            return null;
        }
        long limit = (long) Math.min(MOST_ROWS, MOST_SHARE * (double) likelihood.count());
        Split split = new Split(likelihood.linearised(beta, rounded), sharp, reach, limit);
        Parts parts = likelihood.rows().aggregate(split);
        parts.far.finish();
        return parts.count > limit ? null : new NearRows(likelihood, split, parts);
    }

    /**
     * Returns the working model at β, as {@link Likelihood#at} does. The far rows keep a share of the curvature that
     * they had, about the point at which they were set aside, so that no direction is without one.
     */
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double share) {
        WorkingPass pass = likelihood.pass(beta, step, law, damping, 0);
        WorkingModel model = new WorkingModel(new DenseProducts(beta.length), new Edges());
        Parallel.mapRanges(parts.near.size(), Math.max(FEWEST_BLOCKS, parts.near.size() / STRIPES), (from, to) -> {
                    WorkingModel stripe = new WorkingModel(new DenseProducts(beta.length), new Edges());
                    parts.near.subList(from, to).forEach(block -> pass.accept(stripe, block));
                    return stripe;
                })
                .forEach(model::merge);
        WorkingModel far = parts.far;
        double[] moved = Vectors.minus(beta, split.rounded.beta());
        double[] pull = Vectors.scaled(share, far.times(moved));
        model.products.add(
                new DenseProducts(Matrices.scaled(share, far.denseGram()), Vectors.minus(far.score, pull), null));
        model.objective += far.objective - 2 * Vectors.dot(moved, far.score) + Vectors.dot(moved, pull);
        return model.finish();
    }

    /** Says whether every far row's residual at β has the sign that it had. */
    public boolean holdAt(double[] beta) {
        Linearisation before = split.rounded;
        double reach = split.reach;
        Pass.OfBlock<Double> crossings = block -> {
            Linearisation.Fitted rows = before.at(block);
            double[] y = rows.observed().y();
            double[] then = rows.eta();
            double[] now = rows.design().addProduct(beta, before.predictor().offset(block));
            return (double) IntStream.range(0, y.length)
                    .filter(i -> Math.abs(y[i] - then[i]) > reach && (y[i] > then[i]) != (y[i] > now[i]))
                    .count();
        };
        return likelihood.rows().aggregate(Pass.sum(crossings)) == 0;
    }
}
