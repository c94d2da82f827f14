package org.shapefit.glm.internal.working;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * The parameters whose columns depend on earlier ones, found in the formula's order as R finds them. A penalty pins
 * down whatever it acts on, so only unpenalised directions can be aliased.
 */
public final class Aliasing {
    /** A column with a smaller share of its squared length outside the earlier columns' span is aliased with them. */
    private static final double ALIASED = 1e-13;

    /** A smaller share of a dependence, or of a row's terms along it, is the rounding of an exact zero. */
    private static final double NO_PART = 1e-8;

    private final List<Parameter> parameters = new ArrayList<>();

    /** For each aliased parameter, the change in β that raises it and leaves every fitted value alone. */
    private final List<double[]> idle = new ArrayList<>();

    Aliasing(Coordinates coordinates, double[][] gram) {
        List<Parameter> all = coordinates.parameters();
        BitSet penalised = new BitSet();
        coordinates.penalised().forEach(own -> Arrays.stream(own.members()).forEach(penalised::set));
        int[] plain =
                IntStream.range(0, all.size()).filter(j -> !penalised.get(j)).toArray();
        SparseRow[] directions =
                Arrays.stream(plain).mapToObj(j -> coordinates.directions()[j]).toArray(SparseRow[]::new);
        double[][] matrix = SparseRow.sandwich(directions, gram);
        Cholesky factor = Cholesky.revealing(matrix, ALIASED);
        for (int k : factor.skipped()) {
            double[] change = SparseRow.combine(
                    Vectors.minus(Vectors.unit(plain.length, k), factor.solve(matrix[k])), directions, gram.length);
            double least = NO_PART * Vectors.largest(change);
            parameters.add(all.get(plain[k]));
            idle.add(Vectors.of(change.length, j -> Math.abs(change[j]) > least ? change[j] : 0));
        }
    }

    /** Returns how many parameters are aliased. */
    public int count() {
        return parameters.size();
    }

    /**
     * Returns the change in β, of this size, from moving each aliased parameter by some length while the fitted values
     * stay.
     */
    public double[] change(double[] lengths, int size) {
        return Matrices.combine(lengths, idle.toArray(double[][]::new), size);
    }

    /** Returns the basis columns of a term's aliased parameters. */
    public int[] columns(int term) {
        return parameters.stream()
                .filter(parameter -> parameter.term() == term)
                .mapToInt(Parameter::column)
                .toArray();
    }

    /** Returns how a linear function of β changes along each idle direction: all zero if the data determine it. */
    public double[] effects(SparseRow row) {
        return Vectors.of(count(), k -> row.clearedDot(idle.get(k), NO_PART));
    }

    /** Returns the aliased parameters that some constraint would notice, or else those that none would. */
    List<Parameter> noticed(List<Restriction> restrictions, boolean wanted) {
        return IntStream.range(0, count())
                .filter(k ->
                        restrictions.stream().anyMatch(r -> r.row().clearedDot(idle.get(k), NO_PART) != 0) == wanted)
                .mapToObj(parameters::get)
                .toList();
    }

    /** Says whether the equalities among some constraints settle all that the data leave open. */
    public boolean isSettledBy(List<Restriction> restrictions) {
        return count() == 0
                || RowSpace.of(
                                        restrictions.stream()
                                                .filter(Restriction::isEquality)
                                                .map(r -> effects(r.row()))
                                                .toArray(double[][]::new),
                                        count())
                                .rank()
                        == count();
    }
}
