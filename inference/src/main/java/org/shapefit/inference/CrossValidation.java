package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.Subsets;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Judges a model by fitting it without each of some folds of the rows in turn. A cluster's rows stay in one fold, and
 * the observations that a row counts are dealt one by one. Immutable.
 */
public final class CrossValidation {
    private static final int DEFAULT_FOLDS = 10;

    /** Up to this many counted observations are shuffled as rows are. Each of more draws its own fold. */
    private static final int MOST_SHUFFLED = 1_000_000;

    private final Glm glm;
    private final int folds;
    private final long seed;

    private CrossValidation(Glm glm, int folds, long seed) {
        this.glm = glm;
        this.folds = folds;
        this.seed = seed;
    }

    /** Returns ten-fold cross-validation. Knots, smoothing and fills are chosen again in each fold. */
    public static CrossValidation of(Glm glm) {
        return new CrossValidation(glm, DEFAULT_FOLDS, Simulation.DEFAULT.seed());
    }

    /** Sets the number of folds, at least 2. With fewer rows or clusters than that, each is its own fold. */
    public CrossValidation withFolds(int count) {
        return new CrossValidation(glm, Checks.atLeast("folds", count, 2), seed);
    }

    /** Sets the seed that deals the rows to folds. */
    public CrossValidation withSeed(long seed) {
        return new CrossValidation(glm, folds, seed);
    }

    /**
     * Returns the figures of all the held-out predictions together.
     *
     * @throws IllegalArgumentException as {@link Glm#fit} does, naming the fold
     * @throws org.shapefit.core.SolverException if a fit fails
     */
    public Evaluation run(Table table) {
        return run(Access.get().subsets(glm, table, List.of()), table.rows());
    }

    /**
     * Does the same for a family of several quantiles, whose curves each fold fits together. It returns the figures of
     * each level, lowest first.
     *
     * @throws IllegalArgumentException as {@link Glm#fitCentiles} does, naming the fold
     * @throws org.shapefit.core.SolverException if a fit fails
     */
    public List<Evaluation> runCentiles(Table table) {
        Subsets model = Access.get().subsets(glm, table, List.of());
        List<List<Scored>> parts = byFold(model, model.centileFolds(), table.rows());
        List<String> warnings = model.warnings();
        return Lists.of(
                parts.get(0).size(),
                k -> new Evaluation(Lists.map(parts, fold -> fold.get(k)), table.rows(), warnings));
    }

    Evaluation run(Subsets model, int rows) {
        return new Evaluation(byFold(model, model.folds(), rows), rows, model.warnings());
    }

    /** Deals the rows to folds, and returns what is found of each when it is held out. */
    private <T> List<T> byFold(Subsets model, Function<double[], T> heldOut, int rows) {
        double[] left = model.units();
        double total = Vectors.sum(left);
        Checks.require(total > 1, "cross-validation needs at least two rows");
        Random random = new Random(seed);
        List<Integer> order = new ArrayList<>();
        for (int unit = 0; unit < left.length && total <= Math.max(MOST_SHUFFLED, rows); unit++) {
            order.addAll(Collections.nCopies((int) left[unit], unit));
        }
        Collections.shuffle(order, random);
        List<T> parts = new ArrayList<>();
        for (int fold = 0; fold < Math.min(folds, total); fold++) {

            double share = 1.0 / (folds - fold);
            double[] held = Vectors.of(
                    left.length, unit -> order.isEmpty() ? Samplers.binomial(random, (long) left[unit], share) : 0);
            for (long place = fold; place < order.size(); place += folds) {
                held[order.get((int) place)]++;
            }
            Vectors.addScaled(left, -1, held);
            try {
                parts.add(Progress.within("fold " + (fold + 1), () -> heldOut.apply(held)));
            } catch (IllegalArgumentException fault) {
                throw new IllegalArgumentException("in fold " + (fold + 1) + ": " + fault.getMessage(), fault);
            }
        }
        return parts;
    }
}
