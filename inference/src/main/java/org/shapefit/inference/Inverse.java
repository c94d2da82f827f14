package org.shapefit.inference;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.internal.profile.ConfidenceSet;
import org.shapefit.inference.internal.profile.Equation;
import org.shapefit.inference.internal.profile.Limit;
import org.shapefit.inference.internal.profile.ProfiledGlm;

/**
 * The value of a predictor at which the fitted mean reaches a given one, such as the ED50. Its interval holds the
 * values at which the likelihood ratio does not reject that mean, with the model's constraints in force and less
 * smoothing, as in a {@link Profile}; a loss gets Fieller's. Immutable.
 *
 * <pre>{@code
 * Interval ed50 = Inverse.of(fit, "dose", 0.5).interval(0.95);
 * }</pre>
 *
 * <p>Other terms are at their averages over the fitted rows, and random effects and offsets at 0, unless {@link #at}
 * gives their columns.
 */
public final class Inverse {
    /** The curve is looked at on this many intervals of the data's range. */
    private static final int GRID = 400;

    /** A line is followed as far as this many doublings of that range. */
    private static final int DOUBLINGS = 40;

    /** A fitted η is known to this share of its unit, so a plateau that near to the mean has reached it. */
    private static final double REACHED = 1e-8;

    private final FitView fit;
    private final String column;
    private final double mean;
    private final Frame others;

    /** The pieces at each level that was asked for, since each costs many fits. */
    private final Map<Double, List<Interval>> found = new ConcurrentHashMap<>();

    private Inverse(FitView fit, String column, double mean, Frame others) {
        this.fit = fit;
        this.column = column;
        this.mean = mean;
        this.others = others;
    }

    /**
     * Returns the inverse in a column of numbers, at a mean on the scale of the response.
     *
     * @throws IllegalArgumentException if the model has no such column, the link cannot take the mean, or the family is
     *     ordinal
     */
    public static Inverse of(GlmFit fit, String column, double mean) {
        FitView view = Access.get().view(fit);
        view.checkInference();
        List<String> columns = view.model().linearPredictor().columns();
        Distribution law = view.model().law();
        Checks.require(
                !law.isPartial(),
                "the " + law.name() + " family has no mean, and so no inverse; its predictions are ratios");
        Checks.require(
                law.levels().isEmpty(),
                "the mean of an ordinal response has no inverse; fit the binomial model of I(y > level)");
        Checks.require(
                Double.isFinite(law.link().apply(mean)),
                "the " + law.link() + " link cannot take the mean " + Spelling.exact(mean));
        return new Inverse(
                view, columns.get(ColumnNames.match(column, columns, List.of())), mean, Frame.of(1, Map.of()));
    }

    /**
     * Returns the inverse with other predictors at their values in a table of one row.
     *
     * @throws IllegalArgumentException unless it has one row, which is complete, and only the model's columns
     */
    public Inverse at(Table row) {
        Frame given = Access.get().frame(row);
        Checks.require(
                given.size() == 1 && given.incomplete().isEmpty(), "the other predictors must be one complete row");
        List<String> columns = fit.model().linearPredictor().columns();
        Map<String, Column> named = new HashMap<>();
        given.columns()
                .forEach((name, values) -> named.put(columns.get(ColumnNames.match(name, columns, List.of())), values));
        return new Inverse(fit, column, mean, Frame.of(1, named));
    }

    /** The linear predictor less its target at a value of the column; nothing where a transform cannot take that. */
    private Optional<FitView.Linear> excess(double x, boolean asPredicted) {
        return fit.predictorAt(others.with(column, new Column.Numbers(new double[] {x})), column, asPredicted)
                .map(eta -> new FitView.Linear(
                        eta.row(), eta.constant() - fit.model().law().link().apply(mean)));
    }

    private double gap(double x) {
        return excess(x, true)
                .map(own -> own.row().dot(fit.best().beta()) + own.constant())
                .orElse(Double.NaN);
    }

    private Frame rows() {
        return fit.local().orElseThrow().data().rows();
    }

    private boolean isExtrapolated(double x) {
        return fit.model().terms().stream()
                .filter(term -> term.columns().contains(column))
                .anyMatch(term -> term.beyondData(Frame.of(1, rows().slice(0, 1).columns())
                                .with(column, new Column.Numbers(new double[] {x})))
                        > 0);
    }

    /**
     * Returns the least value at which the mean is reached. A line may reach it beyond the data, but a curve must
     * within them.
     *
     * @throws IllegalArgumentException if the fit never reaches the mean, or crosses it twice, or a term in the column
     *     needs another's value
     */
    public double estimate() {
        double[] x = grid();
        double[] sides = Vectors.map(x, this::side);
        int[] crossings = Vectors.which(
                x.length, k -> k == 0 ? sides[0] == 0 : Math.abs(sides[k - 1]) == 1 && sides[k] * sides[k - 1] <= 0);
        String what = "the fitted mean in " + Spelling.quote(column);
        Checks.require(
                crossings.length > 0,
                what + " never reaches " + Spelling.exact(mean) + "; a curve is not followed beyond the data");
        Checks.require(
                crossings.length == 1,
                what + " crosses " + Spelling.exact(mean)
                        + " more than once, so it has no inverse; give the term a monotone shape");
        int k = crossings[0];
        // On a plateau the gap need never be 0, so its first point is where the gap comes within the tolerance.
        double edge =
                k > 0 && sides[k] == 0 ? sides[k - 1] * REACHED * fit.best().unit() : 0;
        return k == 0
                ? x[0]
                : new BrentSolver(1e-15, 1e-13 * (x[k] - x[k - 1]), 0)
                        .solve(Integer.MAX_VALUE, at -> gap(at) - edge, x[k - 1], x[k]);
    }

    /** Returns −1, 0 or 1 as the linear predictor lies below its target, on it or above it. */
    private double side(double x) {
        double gap = gap(x);
        return Math.abs(gap) <= REACHED * fit.best().unit() ? 0 : Math.signum(gap);
    }

    private DoubleSummaryStatistics range() {
        Checks.require(
                fit.model().linearPredictor().levels(column, rows()).isEmpty(),
                Spelling.quote(column)
                        + " is a factor or is in bins, so it has no values between its levels, and no inverse");
        return Arrays.stream(rows().numbers(column)).filter(Double::isFinite).summaryStatistics();
    }

    /**
     * The data's range; and if the mean is not reached there, points ever further out and, as a logarithm needs, ever
     * nearer to zero.
     */
    private double[] grid() {
        DoubleSummaryStatistics range = range();
        double width = range.getMax() - range.getMin();
        double[] within = Vectors.of(GRID + 1, k -> k == GRID ? range.getMax() : range.getMin() + width * k / GRID);
        if (side(within[0]) == 0
                || Arrays.stream(within).map(this::side).distinct().count() > 1) {
            return within;
        }
        return IntStream.rangeClosed(-DOUBLINGS, DOUBLINGS)
                .mapToDouble(k -> Math.scalb(1.0, k))
                .flatMap(factor -> DoubleStream.of(
                        range.getMin() - factor * width,
                        range.getMax() + factor * width,
                        Math.min(1, factor) * range.getMin()))
                .filter(x -> !Double.isNaN(gap(x)) && !isExtrapolated(x))
                .sorted()
                .toArray();
    }

    /**
     * Returns the estimate with its interval, which spans all the {@link #pieces}. An end that lies beyond the data of
     * a curve is infinite.
     *
     * @throws IllegalArgumentException as {@link #estimate} does, or unless the level is strictly between 0 and 1
     * @throws org.shapefit.core.SolverException if a fit near an end fails
     */
    public Interval interval(double level) {
        return Interval.spanning(pieces(level));
    }

    /**
     * Returns the stretches, in rising order, in which the data do not reject the mean, each with the one estimate.
     * There are several if a curve comes near the mean in several places, or if the sign of a line's slope is in doubt.
     *
     * @throws IllegalArgumentException as {@link #interval} does
     */
    public List<Interval> pieces(double level) {
        return found.computeIfAbsent(Checks.fraction("level", level), this::search);
    }

    private List<Interval> search(double level) {
        double estimate = estimate();
        DoubleSummaryStatistics range = range();
        int size = fit.best().beta().length;
        DoubleFunction<Optional<Equation>> held = x -> excess(x, false)
                .filter(unused -> !isExtrapolated(x))
                .map(own -> new Equation(own.row().dense(size), -own.constant()));
        List<ConfidenceSet.Piece> pieces = new ConfidenceSet(
                        new ProfiledGlm(fit.undersmoothed()), held, range.getMin(), range.getMax(), level)
                .pieces(estimate);
        double step = (range.getMax() - range.getMin()) / GRID / GRID;
        return Lists.map(
                pieces,
                piece -> new Interval(estimate, opened(piece.lower(), -step), opened(piece.upper(), step), level));
    }

    /** A curve is not followed beyond the data, so an end that reaches their edge is infinite. */
    private Limit opened(Limit end, double step) {
        return end.end() == Interval.End.BOUND && isExtrapolated(end.value() + step)
                ? Limit.of(step * Double.POSITIVE_INFINITY)
                : end;
    }
}
