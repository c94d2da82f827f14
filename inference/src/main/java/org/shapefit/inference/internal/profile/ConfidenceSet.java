package org.shapefit.inference.internal.profile;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/**
 * The values of a predictor at which an equation is not rejected. They need not be one interval, so the statistic is
 * looked at across the data's range, and ever further beyond it, before each change of verdict is found exactly.
 */
public final class ConfidenceSet {
    /** Wald's statistic, which needs no fit, is looked at on this many intervals of the range. */
    private static final int GRID = 200;

    /** It is also looked at up to this many doublings of the range beyond it, where a line's is at its limit. */
    private static final int DOUBLINGS = 12;

    /** A likelihood ratio is not below its cut-off where Wald's statistic is this many times as large. */
    private static final double HOPELESS = 6;

    /** A root is found to this share of its bracket, since on many rows a whole piece can be very short. */
    private static final double ROOT_ACCURACY = 1e-13;

    /** It cannot be found to less than this share of its own size. */
    private static final double ROUNDING = 1e-15;

    private final ProfiledGlm model;
    private final DoubleFunction<Optional<Equation>> held;
    private final double least;
    private final double width;
    private final double level;

    /** One stretch that is not rejected. */
    public record Piece(Limit lower, Limit upper) {}

    /** Takes the equation at each value, where there is one, and the data's range. */
    public ConfidenceSet(
            ProfiledGlm model, DoubleFunction<Optional<Equation>> held, double least, double greatest, double level) {
        this.model = model;
        this.held = held;
        this.least = least;
        width = greatest - least;
        this.level = level;
    }

    /**
     * Returns the pieces in rising order. The nearest one is stretched to an estimate that comes from another fit,
     * which is infinite if that fit never meets the equation.
     */
    public List<Piece> pieces(double estimate) {
        List<Piece> pieces = new ArrayList<>();
        DoubleUnaryOperator statistic = model.along(held);
        for (double seed : seeds(Double.isFinite(estimate) ? estimate : least + width)) {
            if (pieces.stream().noneMatch(piece -> distance(piece, seed) == 0) && isAccepted(statistic, seed)) {
                List<Limit> ends = Parallel.map(2, side -> end(seed, side == 0 ? -1 : 1, pieces));
                pieces.add(new Piece(ends.get(0), ends.get(1)));
            }
        }
        Piece nearest = pieces.stream()
                .min(Comparator.comparingDouble(piece -> distance(piece, estimate)))
                .orElse(new Piece(Limit.of(estimate), Limit.of(estimate)));
        pieces.add(new Piece(
                estimate < nearest.lower.value() ? Limit.of(estimate) : nearest.lower,
                estimate > nearest.upper.value() ? Limit.of(estimate) : nearest.upper));
        return merged(pieces);
    }

    private boolean isAccepted(DoubleUnaryOperator statistic, double x) {
        try {
            return statistic.applyAsDouble(x) < cutoff(x);
        } catch (SolverException unfitted) {
            // As at an end, a value at which the fit fails is taken to be far from the data.
            Parallel.checkInterrupt();
            return false;
        }
    }

    private double cutoff(double x) {
        return model.cutoff(held.apply(x).orElseThrow().row(), level);
    }

    private static double distance(Piece piece, double x) {
        return Math.max(0, Math.max(piece.lower.value() - x, x - piece.upper.value()));
    }

    /** Returns the places where Wald's statistic is least, each beside its neighbours, and is not hopeless. */
    private double[] seeds(double estimate) {
        double[] x = Stream.of(
                        IntStream.rangeClosed(0, GRID).mapToDouble(k -> least + width * k / GRID),
                        IntStream.rangeClosed(0, DOUBLINGS).mapToDouble(k -> least - Math.scalb(width, k)),
                        IntStream.rangeClosed(0, DOUBLINGS).mapToDouble(k -> least + width + Math.scalb(width, k)),
                        DoubleStream.of(estimate))
                .flatMapToDouble(points -> points)
                .sorted()
                .distinct()
                .toArray();
        double[] wald = Vectors.map(x, at -> held.apply(at).map(model::wald).orElse(Double.POSITIVE_INFINITY));
        DoubleStream.Builder seeds = DoubleStream.builder().add(estimate);
        for (int k = 0; k < x.length; k++) {
            boolean isLeast = Double.isFinite(wald[k])
                    && (k == 0 || wald[k] < wald[k - 1])
                    && (k == x.length - 1 || wald[k] <= wald[k + 1]);
            if (k > 0 && excess(x[k - 1]) * excess(x[k]) < 0) {
                // On many rows the whole piece may lie between two points.
                seeds.add(root(this::excess, x[k - 1], x[k]));
            }
            if (isLeast && wald[k] < HOPELESS * cutoff(x[k])) {
                seeds.add(x[k]);
            }
        }
        return seeds.build().filter(seed -> held.apply(seed).isPresent()).toArray();
    }

    /** Returns where a function is 0, between two points at which its signs differ. */
    static double root(UnivariateFunction function, double from, double to) {
        return new BrentSolver(ROUNDING, ROOT_ACCURACY * (to - from), 0).solve(Integer.MAX_VALUE, function, from, to);
    }

    private double excess(double x) {
        return held.apply(x)
                .map(own -> Vectors.dot(own.row(), model.parameters()) - own.value())
                .orElse(Double.NaN);
    }

    /** The search stays out of the pieces that are known, whose own ends show that a gap lies before them. */
    private Limit end(double seed, double sign, List<Piece> known) {
        DoubleFunction<Optional<Equation>> before = x -> known.stream()
                        .anyMatch(piece -> sign * (piece.lower.value() - seed) > 0
                                && sign * (x - (sign > 0 ? piece.lower : piece.upper).value()) >= 0)
                ? Optional.empty()
                : held.apply(x);
        return model.end(before, seed, sign * width / GRID, width + Math.abs(seed - least), level);
    }

    private List<Piece> merged(List<Piece> pieces) {
        pieces.sort(Comparator.comparingDouble(piece -> piece.lower.value()));
        List<Piece> merged = new ArrayList<>();
        for (Piece piece : pieces) {
            Piece last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last == null || piece.lower.value() > last.upper.value() + width / GRID) {
                merged.add(piece);
            } else if (piece.upper.value() > last.upper.value()) {
                merged.set(merged.size() - 1, new Piece(last.lower, piece.upper));
            }
        }
        return merged;
    }

    /** Returns the level of the interval whose ends are one-sided limits at a level. */
    public static double ofBothSides(double level) {
        Checks.require(
                level > 0.5 && level < 1,
                "the level of a one-sided limit must lie strictly between 0.5 and 1, but is " + Spelling.exact(level));
        // In decimals, so that 0.95 gives 0.9 itself.
        return BigDecimal.valueOf(level)
                .multiply(BigDecimal.valueOf(2))
                .subtract(BigDecimal.ONE)
                .doubleValue();
    }
}
