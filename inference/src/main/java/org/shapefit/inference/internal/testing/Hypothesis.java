package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * Linear statements as tests see them: equalities, and one-sided inequalities whose boundaries meet.
 *
 * @param sides for each row: 0 for an equality, 1 for a lower bound, −1 for an upper
 * @param tight what it means that every inequality is tight
 */
public record Hypothesis(double[][] rows, double[] bounds, int[] sides, String text, String tight) {
    /** A row with a smaller share of its length left over is settled by the equalities. */
    private static final double SETTLED = 1e-9;

    static final String ALIASED =
            "the hypothesis involves aliased coefficients, which the data cannot tell apart; remove a term or use fewer knots";

    private static final int MOST_ENTRIES = 30_000_000;

    static Hypothesis of(double[][] rows, double[] lower, double[] upper, String text, String tight) {
        int[] kept = Vectors.which(rows.length, i -> Double.isFinite(lower[i]) || Double.isFinite(upper[i]));
        Checks.require(kept.length > 0, "the hypothesis restricts nothing, so there is nothing to test");
        if (Arrays.stream(kept).anyMatch(i -> lower[i] != upper[i] && Double.isFinite(upper[i] - lower[i]))) {
            throw noApex();
        }
        int[] sides = Arrays.stream(kept)
                .map(i -> lower[i] == upper[i] ? 0 : Double.isFinite(lower[i]) ? 1 : -1)
                .toArray();
        double[] bounds = Vectors.of(kept.length, k -> sides[k] < 0 ? upper[kept[k]] : lower[kept[k]]);
        return new Hypothesis(Matrices.of(kept.length, k -> rows[kept[k]]), bounds, sides, text, tight);
    }

    /** Returns the hypothesis of some constraints on a fit, which must determine them. */
    static Hypothesis of(List<Restriction> tested, Refit fit, Claim claim) {
        checkSize(tested.size(), fit.beta().length);
        Checks.require(tested.stream().allMatch(restriction -> fit.determines(restriction.row())), ALIASED);
        double[] lower = Vectors.of(tested.size(), i -> tested.get(i).lower());
        double[] upper = Vectors.of(tested.size(), i -> tested.get(i).upper());
        return of(dense(Lists.map(tested, Restriction::row), fit), lower, upper, claim.text(), claim.tight());
    }

    /** Returns some rows on a fit's coefficients as a matrix. */
    static double[][] dense(List<SparseRow> rows, Refit fit) {
        return Matrices.of(rows.size(), i -> rows.get(i).dense(fit.beta().length));
    }

    /** Returns the hypothesis that one of its rows is at its bound. */
    Hypothesis edge(int row) {
        return new Hypothesis(new double[][] {rows[row]}, new double[] {bounds[row]}, new int[1], text, tight);
    }

    /**
     * Returns the squared distance of an estimate from the hypothesis, or from where all its inequalities are tight.
     *
     * @param whiten takes a row to coordinates where the estimate is standard normal; a row that it makes zero is left
     *     out
     */
    double distance(double[] estimate, UnaryOperator<double[]> whiten, boolean allTight) {
        double[][] white = Arrays.stream(rows).map(whiten).toArray(double[][]::new);
        int[] open = Vectors.which(rows.length, i -> Vectors.norm(white[i]) > 0);
        Checks.require(
                open.length > 0, "the hypothesis has no standard error: the model fixes it, or fits every row exactly");
        RowSpace span = RowSpace.of(white, white[0].length);
        double[] values = Matrices.times(rows, estimate);
        UnaryOperator<double[]> fromEstimate =
                limits -> Vectors.select(Vectors.minus(allTight ? bounds : limits, values), open);
        return LeastSquares.of(Matrices.identity(span.rank()), new double[span.rank()])
                .subjectTo(Constraints.between(
                        fromEstimate.apply(lower()),
                        Matrices.of(open.length, k -> span.coordinates(white[open[k]])),
                        fromEstimate.apply(upper())))
                .solve()
                .objective();
    }

    /** Refuses a hypothesis whose matrix would be too large to decompose. */
    public static void checkSize(int rows, int coefficients) {
        Checks.require(
                (double) rows * coefficients <= MOST_ENTRIES,
                "the hypothesis has " + rows + " rows on " + coefficients
                        + " coefficients, but their product is limited to " + MOST_ENTRIES
                        + "; merge levels, or smooth the term");
    }

    /** Returns statements in words, with the same statements as equalities. */
    static Claim claim(String statements) {
        return new Claim(statements, statements.replaceAll(" [<>]= ", " = "));
    }

    /** Returns a fit in which every inequality is tight, or refuses a hypothesis that has none. */
    static <T> T atApex(Supplier<T> fit) {
        try {
            return fit.get();
        } catch (InfeasibleException apart) {
            throw noApex();
        }
    }

    private static IllegalArgumentException noApex() {
        return new IllegalArgumentException(
                "the hypothesis's inequalities cannot all be tight at once, so the mixture law does not apply; test each side of a range on its own");
    }

    boolean hasInequalities() {
        return Arrays.stream(sides).anyMatch(side -> side != 0);
    }

    /** Returns some other constraints, and then these statements as they are or with every inequality tight. */
    List<Restriction> with(List<Restriction> others, boolean allTight) {
        double[] lower = allTight ? bounds : lower();
        double[] upper = allTight ? bounds : upper();
        return Lists.concat(
                others, Lists.of(rows.length, i -> Restriction.of(SparseRow.of(rows[i]), lower[i], upper[i], text)));
    }

    double[] lower() {
        return Vectors.of(bounds.length, i -> sides[i] < 0 ? Double.NEGATIVE_INFINITY : bounds[i]);
    }

    double[] upper() {
        return Vectors.of(bounds.length, i -> sides[i] > 0 ? Double.POSITIVE_INFINITY : bounds[i]);
    }

    /**
     * The hypothesis where the estimate is standard normal.
     *
     * @param inequalities their inward normals, within the equalities
     * @param equalities how many independent ones the hypothesis adds to the background's
     */
    public record Geometry(double[][] inequalities, int equalities, int background) {}

    /** Takes the map that whitens a row, and the equalities that hold under every hypothesis. */
    public Geometry geometry(UnaryOperator<double[]> whiten, double[][] background) {
        double[][] white = Arrays.stream(rows).map(whiten).toArray(double[][]::new);
        RowSpace given = RowSpace.of(Arrays.stream(background).map(whiten).toArray(double[][]::new), white[0].length);
        int before = given.rank();
        RowSpace fixed = given.plus(IntStream.range(0, sides.length)
                .filter(i -> sides[i] == 0)
                .mapToObj(i -> white[i])
                .toArray(double[][]::new));
        List<double[]> inequalities = new ArrayList<>();
        for (int i = 0; i < sides.length; i++) {
            double[] rest = Vectors.scaled(sides[i], fixed.residual(white[i]));
            if (Vectors.norm(rest) > SETTLED * Vectors.norm(white[i])) {
                inequalities.add(rest);
            }
        }
        return new Geometry(inequalities.toArray(double[][]::new), fixed.rank() - before, before);
    }

    /** Returns the distances of a normal estimate in the place of the three fits' deviances. */
    MixtureLaws.Deviances distances(double[] estimate, UnaryOperator<double[]> whiten) {
        double held = distance(estimate, whiten, false);
        return new MixtureLaws.Deviances(atApex(() -> distance(estimate, whiten, true)), held, 0);
    }
}
