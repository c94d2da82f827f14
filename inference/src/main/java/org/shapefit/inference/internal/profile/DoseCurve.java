package org.shapefit.inference.internal.profile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.Interval;
import org.shapefit.isotonic.internal.Sample;

/** A fit's mean along one column of numbers, with the other predictors held, and its distance from an effect. */
public final class DoseCurve {
    /** The curve is looked at on this many intervals of the data's range. */
    private static final int GRID = 400;

    /** A line is followed as far as this many doublings of that range. */
    private static final int DOUBLINGS = 40;

    /** A fitted η is known to this share of its unit, so a plateau that near to the mean has reached it. */
    private static final double REACHED = 1e-8;

    private final FitView fit;
    private final String column;
    private final Frame others;
    private final DoseEffect effect;
    private final Link link;

    /** The distinct values of the column, rising. */
    private final double[] doses;

    private final double lowest;
    private final double highest;
    private final Blend target;

    /** Whether the other predictors put a surface beyond its data at every dose, which the user has then asked for. */
    private final boolean heldBeyond;

    /** Takes the other predictors in one row; those that it lacks are at their averages. */
    public DoseCurve(FitView fit, String column, Frame others, DoseEffect effect) {
        this.fit = fit;
        this.column = column;
        this.others = others;
        this.effect = effect;
        link = fit.model().law().link();
        Frame rows = fit.local().orElseThrow().data().rows();
        Checks.require(
                fit.model().linearPredictor().levels(column, rows).isEmpty(),
                Spelling.quote(column)
                        + " is a factor or is in bins, so it has no values between its levels, and no inverse");
        doses = Sample.distinct(
                Arrays.stream(rows.numbers(column)).filter(Double::isFinite).toArray());
        lowest = doses[0];
        highest = doses[doses.length - 1];

        target = effect.target(link, () -> atDose(lowest), () -> atDose(highest));
        heldBeyond = Arrays.stream(dataGrid()).allMatch(this::isBeyond);
    }

    /** Returns the highest dose. */
    public double highest() {
        return highest;
    }

    /** Returns the fitted mean at the highest dose less that at the lowest. */
    public double change() {
        return link.mean(atDose(highest).at(fit.best().beta()))
                - link.mean(atDose(lowest).at(fit.best().beta()));
    }

    /** The linear predictor at a value of the column; nothing where a transform cannot take that. */
    private Optional<FitView.Linear> eta(double x, boolean asPredicted) {
        return fit.predictorAt(row(x), column, asPredicted);
    }

    private Frame row(double x) {
        return others.with(column, new Column.Numbers(new double[] {x}));
    }

    private FitView.Linear atDose(double x) {
        return eta(x, false)
                .orElseThrow(() -> new IllegalArgumentException("the model has no mean where " + Spelling.quote(column)
                        + " is " + Spelling.exact(x) + " and the other predictors are as given"));
    }

    /** The linear predictor less its target. */
    private double gap(double x) {
        double[] beta = fit.best().beta();
        return eta(x, true)
                .filter(unused -> isCandidate(x))
                .map(own -> own.at(beta) - target.linked(beta))
                .orElse(Double.NaN);
    }

    private boolean isRounding(double change) {
        return Math.abs(change) <= REACHED * fit.best().unit();
    }

    /** Returns −1, 0 or 1 as the linear predictor lies below its target, on it or above it. */
    private double side(double x) {
        double gap = gap(x);
        return isRounding(gap) ? 0 : Math.signum(gap);
    }

    /** Says whether a dose could have the effect, and no curve is extrapolated to it. */
    private boolean isCandidate(double x) {
        return effect.allows(x, lowest, highest) && !isExtrapolated(x);
    }

    private boolean isExtrapolated(double x) {
        return heldBeyond ? x < lowest || x > highest : isBeyond(x);
    }

    /** A curve's variable may also read the other predictors, as dose/weight does, so its range depends on them. */
    private boolean isBeyond(double x) {
        try {
            return fit.model().terms().stream()
                    .filter(term -> !term.isRandom() && term.columns().contains(column))
                    .anyMatch(term -> term.beyondData(row(x)) > 0);
        } catch (IllegalArgumentException undefined) {
            // The variable has no value there, as sqrt(dose) has none below 0. That bounds the dose, and extrapolates
            // nothing.
            return false;
        }
    }

    private double[] dataGrid() {
        return Vectors.of(GRID + 1, k -> k == GRID ? highest : lowest + (highest - lowest) * k / GRID);
    }

    /** Returns the least value that has the effect, if there is one, and refuses a curve that has it twice. */
    public OptionalDouble crossing() {
        String what = "the fitted mean in " + Spelling.quote(column);
        Checks.require(
                effect.kind() != DoseEffect.Kind.SHARE || side(lowest) != 0,
                what + " is the same at the lowest and the highest dose, so there is no effect to take a share of");
        double[] x = grid();
        double[] sides = Vectors.map(x, this::side);
        int[] crossings = Vectors.which(
                x.length, k -> k == 0 ? sides[0] == 0 : Math.abs(sides[k - 1]) == 1 && sides[k] * sides[k - 1] <= 0);
        Checks.require(
                crossings.length <= 1,
                what + " crosses " + effect + " more than once, so it has no inverse; give the term a monotone shape");
        if (crossings.length == 0) {
            return OptionalDouble.empty();
        }
        int k = crossings[0];
        // On a plateau the gap need never be 0, so its first point is where the gap comes within the tolerance.
        double edge =
                k > 0 && sides[k] == 0 ? sides[k - 1] * REACHED * fit.best().unit() : 0;
        return OptionalDouble.of(k == 0 ? x[0] : ConfidenceSet.root(at -> gap(at) - edge, x[k - 1], x[k]));
    }

    /**
     * The data's range; and if the mean is not reached there, points ever further out and, as a logarithm needs, ever
     * nearer to zero.
     */
    private double[] grid() {
        double width = highest - lowest;
        double[] within = dataGrid();
        if (side(within[0]) == 0
                || Arrays.stream(within)
                                .map(this::side)
                                .filter(Double::isFinite)
                                .distinct()
                                .count()
                        > 1) {
            return within;
        }
        // Far enough out, the rounding in a flat line's slope would reach any effect.
        boolean flat = isRounding(gap(highest) - gap(lowest));
        return IntStream.rangeClosed(-DOUBLINGS, flat ? 0 : DOUBLINGS)
                .mapToDouble(k -> Math.scalb(1.0, k))
                .flatMap(factor -> DoubleStream.of(
                        lowest - factor * width, highest + factor * width, Math.min(1, factor) * lowest))
                .filter(x -> !Double.isNaN(gap(x)))
                .sorted()
                .toArray();
    }

    /** Says whether the fit is a line between two means there, as an unsmoothed one is beside a dose with no events. */
    private boolean joinsMeans(double x) {
        double[] beta = fit.best().beta();
        return fit.best().isSeparated()
                && x > lowest
                && x < highest
                && !isRounding(atDose(x).at(beta) - eta(x, true).orElseThrow().at(beta));
    }

    /** Returns the mean on that line. */
    private Blend joined(double x, FitView.Linear eta) {
        double[] beta = fit.best().beta();
        int k = Vectors.floorIndex(doses, x);
        FitView.Linear below = atDose(doses[k]);
        FitView.Linear above = atDose(doses[k + 1]);
        double share = (eta.at(beta) - below.at(beta)) / (above.at(beta) - below.at(beta));
        return new Blend(link, 0, new double[] {1 - share, share}, List.of(below, above));
    }

    /** Returns the stretches in which the data do not reject the effect, given an estimate that may be infinite. */
    public List<ConfidenceSet.Piece> pieces(double estimate, double level) {
        FitView lighter = fit.undersmoothed();
        // A line in η from a dose with no events stays near 0 almost to the next dose. That would rule out an estimate
        // between the two, and the low doses that a benchmark must allow for.
        boolean asPredicted = effect.isRelative() || joinsMeans(estimate);
        DoubleFunction<Optional<Equation>> held = x -> eta(x, false)
                .filter(unused -> isCandidate(x))
                .map(own -> new EqualMeans(asPredicted && joinsMeans(x) ? joined(x, own) : Blend.of(link, own), target)
                        .at(lighter.best().beta()));
        double step = (highest - lowest) / GRID / GRID;
        double last = Arrays.stream(dataGrid()).filter(this::isCandidate).max().orElse(lowest);
        return Lists.map(
                new ConfidenceSet(new ProfiledGlm(lighter), held, lowest, highest, level).pieces(estimate),
                piece -> new ConfidenceSet.Piece(
                        piece.lower().value() == Double.POSITIVE_INFINITY
                                ? new Limit(last, Interval.End.BOUND)
                                : opened(piece.lower(), -step),
                        opened(piece.upper(), step)));
    }

    /** A curve is not followed beyond the data, so an end that reaches their edge is infinite. */
    private Limit opened(Limit end, double step) {
        double next = end.value() + step;
        return end.end() == Interval.End.BOUND && effect.allows(next, lowest, highest) && isExtrapolated(next)
                ? Limit.of(step * Double.POSITIVE_INFINITY)
                : end;
    }
}
