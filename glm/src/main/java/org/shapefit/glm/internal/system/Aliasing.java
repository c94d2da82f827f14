package org.shapefit.glm.internal.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Face;
import org.shapefit.glm.internal.likelihood.WorkingModel;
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

    /** The basis column of each aliased parameter. */
    private final List<Integer> columns = new ArrayList<>();

    /** For each, the change in β that raises it and leaves every fitted value alone. */
    private final List<SparseRow> idle = new ArrayList<>();

    private Aliasing() {}

    /** Examines the unpenalised parameters of a dense model. */
    static Aliasing of(List<Parameter> plain, double[][] gram) {
        SparseRow[] directions = plain.stream().map(Parameter::direction).toArray(SparseRow[]::new);
        double[][] matrix = SparseRow.sandwich(directions, gram);
        Cholesky factor = Cholesky.revealing(matrix, ALIASED);
        Aliasing found = new Aliasing();
        for (int k : factor.skipped()) {
            found.add(
                    plain.get(k).column(),
                    SparseRow.of(SparseRow.combine(dependence(factor, matrix, k), directions, gram.length)));
        }
        return found;
    }

    /**
     * Examines a model with wide terms, whose first variables are narrow. The elimination finds the dependences in its
     * own order, so they are then combined until each ends at a different column, which is the one that R would drop.
     */
    static Aliasing of(Variables variables, int narrow, WorkingModel model) {
        BitSet kept = new BitSet();
        kept.set(0, narrow);
        Elimination elimination =
                variables.eliminate(variables.gram(model), model, kept, new BitSet(), false, Elimination.Crossing.NONE);
        double[][] matrix = elimination.coreMatrix();
        Cholesky factor = Cholesky.revealing(matrix, Elimination.SINGULAR, elimination.coreScales());
        List<SparseRow> moves = Stream.concat(
                        elimination.singular().stream().mapToObj(SparseRow::unit),
                        Arrays.stream(factor.skipped())
                                .mapToObj(k -> new SparseRow(elimination.core(), dependence(factor, matrix, k))))
                .toList();
        UnaryOperator<SparseRow> adjusted = moves.isEmpty() ? UnaryOperator.identity() : elimination.adjustment();
        Map<Integer, SparseRow> byLastColumn = new TreeMap<>();
        for (SparseRow move : moves) {
            SparseRow rest = cleared(adjusted.apply(cleared(move)));
            while (rest.size() > 0) {
                int last = Arrays.stream(rest.index())
                        .boxed()
                        .max(Comparator.comparingInt(v -> variables.columns()[v]))
                        .orElseThrow();
                rest = rest.times(1 / rest.get(last));
                SparseRow earlier = byLastColumn.putIfAbsent(variables.columns()[last], rest);
                rest = cleared(rest.plus(-1, earlier == null ? rest : earlier, NO_PART));
            }
        }
        Aliasing found = new Aliasing();
        byLastColumn.forEach(
                (column, move) -> found.add(column, variables.directions().combine(move)));
        return found;
    }

    /** Returns the combination of a skipped column and the others that vanishes. */
    private static double[] dependence(Cholesky factor, double[][] matrix, int skipped) {
        return Vectors.minus(Vectors.unit(matrix.length, skipped), factor.solve(matrix[skipped]));
    }

    private static SparseRow cleared(SparseRow row) {
        double least = NO_PART * Vectors.largest(row.value());
        int[] kept = Vectors.which(row.size(), k -> Math.abs(row.value()[k]) > least);
        return new SparseRow(Arrays.stream(kept).map(k -> row.index()[k]).toArray(), Vectors.select(row.value(), kept));
    }

    private void add(int column, SparseRow change) {
        columns.add(column);
        idle.add(cleared(change));
    }

    /** Returns how many parameters are aliased. */
    public int count() {
        return columns.size();
    }

    /** Returns the change in β, of this size, that moves each aliased parameter by a length and no fitted value. */
    public double[] change(double[] lengths, int size) {
        return SparseRow.combine(lengths, idle.toArray(SparseRow[]::new), size);
    }

    /** Returns the basis columns of the aliased parameters. */
    public BitSet columns() {
        BitSet all = new BitSet();
        columns.forEach(all::set);
        return all;
    }

    /** Returns how a linear function of β changes along each idle direction: all zero if the data determine it. */
    public double[] effects(SparseRow row) {
        return Vectors.of(count(), k -> effect(row, idle.get(k)));
    }

    private static double effect(SparseRow row, SparseRow change) {
        double sum = 0;
        double size = 0;
        for (int k = 0; k < row.size(); k++) {
            double term = row.value()[k] * change.get(row.index()[k]);
            sum += term;
            size += Math.abs(term);
        }
        return Math.abs(sum) <= NO_PART * size ? 0 : sum;
    }

    /** Returns the columns of the aliased parameters that some constraint would notice. */
    BitSet noticed(List<Restriction> restrictions) {
        BitSet noticed = new BitSet();
        for (int k = 0; k < count(); k++) {
            SparseRow change = idle.get(k);
            noticed.set(columns.get(k), restrictions.stream().anyMatch(r -> effect(r.row(), change) != 0));
        }
        return noticed;
    }

    /**
     * Returns the test of whether a linear function of β moves with an aliased parameter that some constraint notices.
     * Such a parameter is not left out of the model, so nothing but those constraints settles the function.
     */
    public Predicate<SparseRow> leftTo(List<Restriction> restrictions) {
        BitSet noticed = noticed(restrictions);
        int[] kept = Vectors.which(count(), k -> noticed.get(columns.get(k)));
        return row -> Arrays.stream(kept).anyMatch(k -> effect(row, idle.get(k)) != 0);
    }

    /**
     * Returns the idle directions that the equalities among some constraints leave open, as the columns of a matrix
     * with a row for each of so many coefficients; null if there are none. Each has a largest entry of 1.
     */
    public @Nullable Compressed unsettled(List<Restriction> restrictions, int size) {
        List<SparseRow> rows = Restriction.equalities(restrictions);
        double[][] effects = Matrices.of(rows.size(), i -> effects(rows.get(i)));
        IntPredicate touched = k -> Arrays.stream(effects).anyMatch(own -> own[k] != 0);
        int[] held = Vectors.which(count(), touched);
        SparseRow[] heldIdle = Arrays.stream(held).mapToObj(idle::get).toArray(SparseRow[]::new);
        double[][] free = RowSpace.of(Matrices.of(effects.length, i -> Vectors.select(effects[i], held)), held.length)
                .complement();
        SparseRow[] open = Stream.concat(
                        Arrays.stream(Vectors.which(count(), touched.negate())).mapToObj(idle::get),
                        Arrays.stream(free).map(mix -> cleared(SparseRow.of(SparseRow.combine(mix, heldIdle, size)))))
                .map(direction -> direction.times(1 / Vectors.largest(direction.value())))
                .toArray(SparseRow[]::new);
        return open.length == 0 ? null : Compressed.of(open, size).transpose();
    }

    /**
     * Returns some rows to hold, and after them just enough of the aliased parameters that constraints notice to settle
     * the idle directions which those rows leave open. To hold these too changes the variance of nothing that the data
     * determine, and keeps their own vast variance, with its rounding, out of every other.
     */
    public List<SparseRow> withLoose(List<SparseRow> held, List<Restriction> restrictions) {
        BitSet noticed = noticed(restrictions);
        int[] moving = Vectors.which(count(), k -> noticed.get(columns.get(k)));
        if (moving.length == 0) {
            return held;
        }
        Face open = new Face(Vectors.filled(moving.length, 1));
        List<SparseRow> rows = Lists.concat(held, Lists.of(moving.length, k -> SparseRow.unit(columns.get(moving[k]))));
        List<SparseRow> all = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            SparseRow row = rows.get(i);
            SparseRow effects = SparseRow.of(Vectors.of(moving.length, k -> effect(row, idle.get(moving[k]))));
            boolean settlesOne = effects.size() > 0 && open.hold(effects, effects.times(NO_PART));
            if (i < held.size() || settlesOne) {
                all.add(row);
            }
        }
        return all;
    }

    /** Says whether the equalities among some constraints settle all that the data leave open. */
    public boolean isSettledBy(List<Restriction> restrictions) {
        List<SparseRow> rows = Restriction.equalities(restrictions);
        return count() == 0
                || RowSpace.of(Matrices.of(rows.size(), i -> effects(rows.get(i))), count())
                                .rank()
                        == count();
    }
}
