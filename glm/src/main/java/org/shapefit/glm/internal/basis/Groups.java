package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;

/**
 * The indicators of those cells of some factors that occur. A row of any other cell reaches no column.
 *
 * @param factors with none, every row is of an unseen group
 * @param cells the numbers of the cells, rising, with the first factor varying slowest
 */
public record Groups(List<Levels> factors, double[] cells) implements Columns {
    /** Up to here a double counts exactly. */
    public static final double MOST_CELLS = 0x1p53;

    /** Returns the number of each row's cell, or −1 if it has an unseen level. */
    public static double[] cells(List<Levels> factors, Frame block) {
        double[] cells = Vectors.filled(block.size(), factors.isEmpty() ? -1 : 0);
        for (Levels factor : factors) {
            factor.checkPossible(block);
            int[] codes = factor.find(block);
            for (int row = 0; row < cells.length; row++) {
                cells[row] = cells[row] < 0 || codes[row] < 0 ? -1 : cells[row] * factor.size() + codes[row];
            }
        }
        return cells;
    }

    /** Returns each row's group, or a negative number if the fit did not see it. */
    public int[] find(Frame block) {
        boolean all = cells[cells.length - 1] == cells.length - 1;
        double[] own = cells(factors, block);
        int[] groups = new int[own.length];
        for (int row = 0; row < own.length; row++) {
            groups[row] = all && own[row] < cells.length ? (int) own[row] : Arrays.binarySearch(cells, own[row]);
        }
        return groups;
    }

    /** Returns a group's levels, joined by colons. */
    public String label(int group) {
        String[] labels = new String[factors.size()];
        long rest = (long) cells[group];
        for (int f = labels.length - 1; f >= 0; f--) {
            labels[f] = factors.get(f).labels().get((int) (rest % factors.get(f).size()));
            rest /= factors.get(f).size();
        }
        return String.join(":", labels);
    }

    @Override
    public int size() {
        return cells.length;
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public List<Run> runs(Frame block) {
        return List.of(Run.indicators(find(block)));
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return factors.isEmpty() ? arithmetic.sum(List.of()) : arithmetic.byGroup(this, coefficient);
    }
}
