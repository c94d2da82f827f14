package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Judges a model by fitting it without each of some folds of the rows in turn. A cluster's rows stay in one fold.
 * Immutable.
 */
public final class CrossValidation {
    private static final int DEFAULT_FOLDS = 10;

    private final Glm glm;
    private final int folds;
    private final Simulation simulation;

    private CrossValidation(Glm glm, int folds, Simulation simulation) {
        this.glm = glm;
        this.folds = folds;
        this.simulation = simulation;
    }

    /** Returns ten-fold cross-validation. Knots, smoothing and fills are chosen again in each fold. */
    public static CrossValidation of(Glm glm) {
        return new CrossValidation(glm, DEFAULT_FOLDS, Simulation.DEFAULT);
    }

    /** Sets the number of folds, at least 2. With fewer rows or clusters than that, each is its own fold. */
    public CrossValidation withFolds(int count) {
        return new CrossValidation(glm, Checks.atLeast("folds", count, 2), simulation);
    }

    /** Sets the seed that deals the rows to folds. */
    public CrossValidation withSeed(long seed) {
        return new CrossValidation(glm, folds, simulation.withSeed(seed));
    }

    /**
     * Returns the figures of all the held-out predictions together.
     *
     * @throws IllegalArgumentException as {@link Glm#fit} does, naming the fold
     * @throws org.shapefit.core.SolverException if a fit fails
     */
    public Evaluation run(Table table) {
        int[] fold = deal(Access.get().used(glm, table));
        List<Scored> parts = new ArrayList<>();
        Distribution law = null;
        for (int k :
                Arrays.stream(fold).filter(own -> own >= 0).distinct().sorted().toArray()) {
            int[] held = IntStream.range(0, fold.length)
                    .filter(row -> fold[row] == k)
                    .toArray();
            BitSet dropped = new BitSet();
            Arrays.stream(held).forEach(dropped::set);
            try {
                ModelView model = Access.get()
                        .view(Access.get()
                                .without(glm, dropped, table.rows())
                                .fit(table.filter(row -> !dropped.get(row)))
                                .model());
                parts.add(model.scored(
                                Access.get().frame(table).select(held),
                                Access.get().weights(glm))
                        .within(held));
                law = model.law();
            } catch (IllegalArgumentException fault) {
                throw new IllegalArgumentException("in fold " + (k + 1) + ": " + fault.getMessage(), fault);
            }
        }
        return new Evaluation(
                Objects.requireNonNull(law), parts.stream().reduce(Scored::and).orElseThrow(), table.rows());
    }

    /** Returns each row's fold, or −1 if it has no cluster. */
    private int[] deal(Frame rows) {
        String clusters = Access.get().clusters(glm);
        int[] present = IntStream.range(0, rows.size())
                .filter(row -> clusters == null || !rows.column(clusters).isMissing(row))
                .toArray();
        List<int[]> units =
                new ArrayList<>(Arrays.asList(new Robustness(false, clusters).groups(rows.select(present))));
        Checks.require(units.size() > 1, "cross-validation needs at least two rows");
        Collections.shuffle(units, new Random(simulation.seed()));
        int[] fold = new int[rows.size()];
        Arrays.fill(fold, -1);
        for (int unit = 0; unit < units.size(); unit++) {
            for (int row : units.get(unit)) {
                fold[present[row]] = unit % folds;
            }
        }
        return fold;
    }
}
