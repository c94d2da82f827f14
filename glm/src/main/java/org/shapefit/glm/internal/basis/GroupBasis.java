package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A column for each group of a random effect, times any slope's variable. A row of an unseen group reaches none.
 *
 * @param groups the factors whose cells are the groups; with none, every row is of an unseen group
 * @param cells the numbers of those that occur, rising, with the first factor varying slowest
 * @param scale the root mean square of the slope's variable, by which it is divided
 * @param deviation the standard deviation of a coefficient, once it has been fitted
 */
public record GroupBasis(
        List<Levels> groups, double[] cells, @Nullable Expression slope, double scale, double deviation)
        implements Basis {
    /** Up to here a double counts exactly. */
    public static final double MOST_CELLS = 0x1p53;

    static final String KIND = "groups";

    /** Returns the number of each row's cell, or −1 if it has an unseen level. */
    public static double[] cells(List<Levels> groups, Frame block) {
        double[] cells = Vectors.filled(block.size(), groups.isEmpty() ? -1 : 0);
        for (Levels factor : groups) {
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
        return Arrays.stream(cells(groups, block))
                .mapToInt(cell -> all && cell < cells.length ? (int) cell : Arrays.binarySearch(cells, cell))
                .toArray();
    }

    /** Returns a group's levels, joined by colons. */
    public String label(int group) {
        String[] labels = new String[groups.size()];
        long rest = (long) cells[group];
        for (int f = labels.length - 1; f >= 0; f--) {
            labels[f] = groups.get(f).labels().get((int) (rest % groups.get(f).size()));
            rest /= groups.get(f).size();
        }
        return String.join(":", labels);
    }

    /** Returns it with the standard deviation of its coefficients. */
    public GroupBasis withDeviation(double fitted) {
        return new GroupBasis(groups, cells, slope, scale, fitted);
    }

    /** Returns the basis for which every group is unseen. */
    public GroupBasis population() {
        return new GroupBasis(List.of(), cells, slope, scale, deviation);
    }

    /** Returns what each row's effect is multiplied by. */
    public double[] multipliers(Frame block) {
        return slope == null ? Vectors.filled(block.size(), 1) : Vectors.scaled(1 / scale, slope.evaluate(block));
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
    public List<Expression> variables() {
        return Stream.concat(Stream.ofNullable(slope), groups.stream().map(Levels::variable))
                .toList();
    }

    @Override
    public boolean spansConstant() {
        return false;
    }

    @Override
    public boolean isParametric() {
        return true;
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        int[] found = find(block);
        double[] multipliers = multipliers(block);
        for (int row = 0, at = slot; row < found.length; row++, at += design.width()) {
            design.columns()[at] = first + Math.max(0, found[row]);
            design.values()[at] = found[row] < 0 ? 0 : multipliers[row];
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        throw new IllegalArgumentException("a random effect is no curve; see randomEffects");
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("groups", groups.stream().map(Levels::save).toList())
                .put("cells", cells)
                .put("slope", slope == null ? null : slope.toString())
                .put("scale", scale)
                .put("deviation", deviation);
    }

    static GroupBasis read(Tree entry, Function<String, Expression> parser) {
        double[] cells = entry.get("cells").numbers();
        if (cells.length == 0
                || cells[0] < 0
                || IntStream.range(1, cells.length).anyMatch(k -> cells[k] <= cells[k - 1])) {
            throw entry.get("cells").wrong("a strictly rising list");
        }
        return new GroupBasis(
                entry.get("groups").list().stream()
                        .map(group -> Levels.read(group, parser))
                        .toList(),
                cells,
                entry.has("slope") ? parser.apply(entry.get("slope").text()) : null,
                Checks.positive("scale", entry.get("scale").number()),
                entry.get("deviation").number());
    }
}
