package org.shapefit.glm.internal.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Splits a row's linear predictor, less a baseline's, among the columns.
 *
 * <p>Each term or offset is shared among its own columns by Shapley's rule (1953): a column gets what it adds as the
 * row's values replace the baseline's, averaged over every order of replacing them. So a term in one column goes to
 * that column whole, and the shares sum to the difference. With the fitted rows for a baseline, a column that is still
 * to be replaced is averaged over its fitted values, and several such are taken as independent.
 */
public final class Reasons {
    /** A term in k columns is evaluated at 2^k sets of them. */
    private static final int MOST_COLUMNS = 10;

    /** Several columns are averaged over all their combinations up to this many, and otherwise over this many draws. */
    private static final int MOST_POINTS = 1024;

    private final RowModel rows;
    private final int terms;
    private final List<String> columns;
    private final List<Piece> pieces = new ArrayList<>();
    private final Map<String, ColumnShares> spreads;
    private final RowReader.@Nullable Values reference;
    private final double baseline;

    /**
     * A term or an offset, which are numbered in that order.
     *
     * @param columns those that share it, by position
     * @param base its value in the baseline
     * @param points for each proper subset of those columns, by its bits, where the others are evaluated; empty if the
     *     columns have equal shares
     */
    private record Piece(int index, int[] columns, double base, List<List<Point>> points) {}

    /** The index of a value in the spread of each column that is averaged, and the weight of that combination. */
    private record Point(int[] values, double weight) {}

    /**
     * Takes a model and the baseline.
     *
     * @param reference the baseline's row, or null for the average of the fitted rows
     */
    public Reasons(Scoring model, RowReader.@Nullable Values reference) {
        Averages averages = model.averages();
        Predictor predictor = model.predictor();
        rows = new RowModel(model);
        columns = predictor.columns();
        terms = predictor.terms().size();
        spreads = averages == null ? Map.of() : averages.columns();
        this.reference = reference;
        if (reference == null) {
            Checks.require(
                    averages != null || !Averages.areNeeded(predictor, model.means()),
                    "this model file does not hold the average of its fitted rows; fit it again, or give a baseline row");
        } else {
            Checks.require(
                    Double.isFinite(rows.eta(reference.numbers(), reference.labels())),
                    "the baseline row has no score: it has a missing value, an unseen level, or a value that is not to be extrapolated");
            Checks.require(
                    !rows.isUnbounded(reference),
                    "the baseline row rests on a coefficient that has no finite estimate, as that of a level with no events does; choose another");
        }
        for (int t = 0; t < terms; t++) {
            if (reference == null && predictor.bases().get(t) instanceof GroupBasis random) {
                // The average row is of a typical group, so what a group adds is the reason of its grouping.
                Stream<String> grouping = random.groups().factors().stream()
                        .flatMap(factor -> factor.variable().columns());
                pieces.add(new Piece(
                        t, grouping.distinct().mapToInt(columns::indexOf).toArray(), 0, List.of()));
            } else {
                double mean = averages != null
                        ? averages.terms()[t]
                        : Vectors.dot(model.means(), model.beta(), predictor.first(t), predictor.first(t + 1));
                pieces.add(piece(
                        t, predictor.terms().get(t).label(), predictor.alone(t).columns(), mean));
            }
        }
        for (int k = 0; k < predictor.offsets().size(); k++) {
            Expression offset = predictor.offsets().get(k);
            pieces.add(piece(
                    terms + k,
                    offset.label(),
                    offset.columns().distinct().toList(),
                    averages == null ? Double.NaN : averages.offsets()[k]));
        }
        baseline = pieces.stream().mapToDouble(Piece::base).sum();
    }

    private Piece piece(int index, String label, List<String> own, double mean) {
        Checks.require(
                own.size() <= MOST_COLUMNS,
                label + " has " + own.size() + " columns, but reasons can share a term among at most " + MOST_COLUMNS);
        return new Piece(
                index,
                own.stream().mapToInt(columns::indexOf).toArray(),
                reference == null ? mean : value(index, false, reference),
                own.size() < 2 ? List.of() : Lists.of((1 << own.size()) - 1, set -> points(own, set)));
    }

    /** Returns the points at which the columns outside a set are averaged. */
    private List<Point> points(List<String> own, int set) {
        if (reference != null || set == 0) {
            return List.of(new Point(new int[0], 1));
        }
        double[][] shares = new double[own.size()][];
        Arrays.setAll(
                shares,
                k -> (set >> k & 1) == 1 ? new double[] {1} : spread(own.get(k)).shares());
        double combinations =
                Arrays.stream(shares).mapToDouble(each -> each.length).reduce(1, (a, b) -> a * b);
        return combinations <= MOST_POINTS || Integer.bitCount(set) == own.size() - 1
                ? Lists.of((int) combinations, cell -> combination(shares, cell))
                : draws(shares);
    }

    private ColumnShares spread(String column) {
        return Objects.requireNonNull(spreads.get(column));
    }

    private static Point combination(double[][] shares, int cell) {
        int[] values = new int[shares.length];
        double weight = 1;
        int rest = cell;
        for (int k = 0; k < shares.length; k++) {
            values[k] = rest % shares[k].length;
            rest /= shares[k].length;
            weight *= shares[k][values[k]];
        }
        return new Point(values, weight);
    }

    /** Returns a Latin hypercube: each column's values in proportion to their shares, shuffled with a fixed seed. */
    private static List<Point> draws(double[][] shares) {
        Random random = new Random(0);
        List<Point> points = Lists.of(MOST_POINTS, unused -> new Point(new int[shares.length], 1));
        for (int k = 0; k < shares.length; k++) {
            List<Point> shuffled = new ArrayList<>(points);
            Collections.shuffle(shuffled, random);
            int value = 0;
            double reached = shares[k][0];
            for (int i = 0; i < MOST_POINTS; i++) {
                while (reached < (i + 0.5) / MOST_POINTS && value + 1 < shares[k].length) {
                    reached += shares[k][++value];
                }
                shuffled.get(i).values[k] = value;
            }
        }
        return points;
    }

    private double value(int piece, boolean whole, RowReader.Values row) {
        return piece < terms
                ? rows.term(piece, whole, row.numbers(), row.labels())
                : rows.offset(piece - terms, row.numbers(), row.labels());
    }

    /** Returns the baseline's linear predictor. */
    public double baseline() {
        return baseline;
    }

    /** Returns each column's reason, which is NaN in all if the row has no score. */
    public double[] of(RowReader.Values row) {
        if (Double.isNaN(rows.eta(row.numbers(), row.labels()))) {
            return Vectors.filled(columns.size(), Double.NaN);
        }
        double[] reasons = new double[columns.size()];
        BitSet whole = rows.unboundedTerms(row);
        for (Piece piece : pieces) {
            double[] shares = shares(piece, whole.get(piece.index), row);
            for (int k = 0; k < shares.length; k++) {
                reasons[piece.columns[k]] += shares[k];
            }
        }
        return reasons;
    }

    /** Shares one piece. If some mixture of the row and the baseline has no value, its columns share it equally. */
    private double[] shares(Piece piece, boolean whole, RowReader.Values row) {
        int size = piece.columns.length;
        double own = value(piece.index, whole, row);
        double[] equal = Vectors.filled(size, (own - piece.base) / size);
        if (piece.points.isEmpty()) {
            return equal;
        }
        int all = piece.points.size();
        double[] worth =
                Vectors.of(all + 1, set -> set == 0 ? piece.base : set == all ? own : mixed(piece, set, whole, row));
        double[] shares = new double[size];
        for (int set = 0; set < all; set++) {
            // The chance that just these columns come before a given other one is s!(k − s − 1)!/k!.
            double chance = 1.0 / size;
            for (int s = 1; s <= Integer.bitCount(set); s++) {
                chance *= (double) s / (size - s);
            }
            for (int k = 0; k < size; k++) {
                shares[k] += chance * (worth[set | 1 << k] - worth[set]);
            }
        }
        return Double.isNaN(Vectors.sum(shares)) ? equal : shares;
    }

    /** Returns a piece's mean with the row's values in a set of its columns, and the baseline's in the others. */
    private double mixed(Piece piece, int set, boolean whole, RowReader.Values row) {
        RowReader.Values mixture =
                new RowReader.Values(row.numbers().clone(), row.labels().clone());
        double sum = 0;
        double weight = 0;
        for (Point point : piece.points.get(set)) {
            for (int k = 0; k < piece.columns.length; k++) {
                if ((set >> k & 1) == 0) {
                    replace(mixture, piece.columns[k], point, k);
                }
            }
            double value = valueOrNaN(piece, whole, mixture);
            if (!Double.isNaN(value)) {
                sum += point.weight * value;
                weight += point.weight;
            }
        }
        return sum / weight;
    }

    private void replace(RowReader.Values row, int column, Point point, int position) {
        if (reference == null) {
            spread(columns.get(column)).set(point.values[position], row, column);
        } else {
            row.numbers()[column] = reference.numbers()[column];
            row.labels()[column] = reference.labels()[column];
        }
    }

    /** A mixture of two sound rows may be outside a transform's domain, as in log(a − b). */
    private double valueOrNaN(Piece piece, boolean whole, RowReader.Values mixture) {
        try {
            return value(piece.index, whole, mixture);
        } catch (IllegalArgumentException undefined) {
            return Double.NaN;
        }
    }
}
