package org.shapefit.glm.internal.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * A mixed model's rows, sorted by its first grouping and cut into stripes of whole groups. Its fixed and its random
 * columns are numbered apart, each from 0.
 */
final class GroupRows {
    /**
     * The rows' fixed design is kept if it takes less than this share of the heap, and is otherwise made at each use.
     */
    private static final double KEPT_SHARE = 0.125;

    private static final int BYTES_AN_ENTRY = Integer.BYTES + Double.BYTES;

    final Predictor fixed;
    final Predictor random;

    /** The model's column for each fixed one, and for each random one. */
    final int[] fixedColumns;

    final int[] randomColumns;
    final List<Stripe> stripes;

    /** Some rows. */
    final class Stripe {
        final Observations observed;
        final RowEntries effects;

        /** Where each group begins among them, and then their number. */
        final int[] starts;

        private final Frame frame;
        private final double[] offset;
        private final @Nullable SparseDesign kept;

        Stripe(Frame frame, Outcome outcome, boolean keeping) {
            this.frame = frame;
            observed = outcome.read(frame);
            effects = random.design(frame).byRow();
            offset = fixed.offset(frame);
            kept = keeping ? fixed.design(frame) : null;
            int[] columns = effects.columns();
            int width = effects.width();
            starts = Vectors.which(
                    frame.size() + 1,
                    i -> i == 0 || i == frame.size() || columns[i * width] != columns[(i - 1) * width]);
        }

        int size() {
            return offset.length;
        }

        SparseDesign design() {
            return kept == null ? fixed.design(frame) : kept;
        }

        /** Returns η without the random effects. */
        double[] eta(SparseDesign design, double[] beta) {
            return design.addProduct(beta, offset.clone());
        }

        /** Returns each row's random entries times one matrix for each term, row after row. */
        double[] times(List<double[][]> matrices) {
            double[] values = effects.values();
            double[] product = new double[values.length];
            for (int at = 0; at < values.length; ) {
                for (double[][] matrix : matrices) {
                    for (int a = 0; a < matrix.length; a++) {
                        for (int b = 0; b < matrix.length; b++) {
                            product[at + b] += values[at + a] * matrix[a][b];
                        }
                    }
                    at += matrix.length;
                }
            }
            return product;
        }
    }

    GroupRows(Predictor whole, Frame rows, Outcome outcome) {
        IntPredicate isRandom = whole.randomEffects()::containsKey;
        fixed = part(whole, isRandom.negate(), whole.offsets());
        random = part(whole, isRandom, List.of());
        fixedColumns = columns(whole, isRandom.negate());
        randomColumns = columns(whole, isRandom);
        int[] groups = whole.randomEffects().values().iterator().next().groups().find(rows);
        int[] next = new int[Arrays.stream(groups).max().orElseThrow() + 2];
        Arrays.stream(groups).forEach(group -> next[group + 1]++);
        Arrays.parallelPrefix(next, Integer::sum);
        List<Integer> cuts = new ArrayList<>(List.of(0));
        for (int end : next) {
            int last = cuts.get(cuts.size() - 1);
            if (end - last >= Rows.BLOCK || (end == groups.length && last < end)) {
                cuts.add(end);
            }
        }
        int[] order = new int[groups.length];
        for (int row = 0; row < order.length; row++) {
            order[next[groups[row]]++] = row;
        }
        double entries = (double) rows.size() * fixed.width();
        boolean keeping = BYTES_AN_ENTRY * entries
                < KEPT_SHARE * (double) Runtime.getRuntime().maxMemory();
        stripes = Parallel.map(
                cuts.size() - 1,
                s -> new Stripe(
                        rows.select(Arrays.copyOfRange(order, cuts.get(s), cuts.get(s + 1))), outcome, keeping));
    }

    private static Predictor part(Predictor whole, IntPredicate chosen, List<Expression> offsets) {
        int[] terms = Vectors.which(whole.terms().size(), chosen);
        return new Predictor(
                Lists.of(terms.length, k -> whole.terms().get(terms[k])),
                Lists.of(terms.length, k -> whole.bases().get(terms[k])),
                offsets,
                whole.variables(),
                whole.inputs());
    }

    private static int[] columns(Predictor whole, IntPredicate chosen) {
        return IntStream.range(0, whole.terms().size())
                .filter(chosen)
                .flatMap(t -> IntStream.range(whole.first(t), whole.first(t + 1)))
                .toArray();
    }

    /** Returns all the model's coefficients at a setting, given the standardised effects. */
    double[] coefficients(Setting setting, double[] effects) {
        int size = fixedColumns.length + randomColumns.length;
        double[] all = setting.prior().coefficients(new SparseRow(randomColumns, effects).dense(size));
        new SparseRow(fixedColumns, setting.beta()).addTo(all, 1);
        return all;
    }

    /** Returns the number of random entries in a row. */
    int width() {
        return random.width();
    }

    /** Returns where a random term's entries begin among those. */
    int slot(int term) {
        return random.bases().stream().limit(term).mapToInt(Basis::width).sum();
    }

    /** Says whether all the random terms have the same groups. */
    boolean hasOneGrouping() {
        return random.randomEffects().values().stream()
                        .map(basis -> basis.groups().factors())
                        .distinct()
                        .count()
                == 1;
    }
}
