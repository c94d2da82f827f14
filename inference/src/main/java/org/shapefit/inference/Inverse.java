package org.shapefit.inference;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.internal.bands.HeldRow;
import org.shapefit.inference.internal.profile.ConfidenceSet;
import org.shapefit.inference.internal.profile.DoseCurve;
import org.shapefit.inference.internal.profile.DoseEffect;

/**
 * The value of a predictor at which the fitted mean reaches a given one, such as the ED50, or has changed by a given
 * amount, as at a benchmark dose. Its interval holds the values at which the likelihood ratio does not reject that,
 * with the model's constraints in force and less smoothing, as in a {@link Profile}; a loss gets Fieller's. Immutable.
 *
 * <pre>{@code
 * Interval ed50 = Inverse.of(fit, "dose", 0.5).interval(0.95);
 * double bmdl = Inverse.ofExtraRisk(fit, "dose", 0.1).oneSided(0.95).lower();
 * }</pre>
 *
 * <p>Below, m(d) is the mean at dose d, and 0 and D are the lowest and the highest dose in the data. The limits allow
 * for the errors in m(0) and m(D). Other terms are at their averages over the fitted rows, and random effects and
 * offsets at 0, unless {@link #at} gives their columns.
 */
public final class Inverse {
    private final FitView fit;
    private final String column;
    private final DoseEffect effect;
    private final Frame others;

    /** The pieces at each level that was asked for, since each costs many fits. */
    private final Map<Double, List<Interval>> found = new ConcurrentHashMap<>();

    private Inverse(FitView fit, String column, DoseEffect effect, Frame others) {
        this.fit = fit;
        this.column = column;
        this.effect = effect;
        this.others = others;
    }

    /**
     * Returns the inverse in a column of numbers, at a mean on the scale of the response.
     *
     * @throws IllegalArgumentException if the model has no such column, the link cannot take the mean, or the family is
     *     ordinal, cox or conditional
     */
    public static Inverse of(GlmFit fit, String column, double mean) {
        return of(fit, column, new DoseEffect(DoseEffect.Kind.MEAN, mean));
    }

    /**
     * Returns the dose that has a share of the highest dose's effect: m(d) − m(0) = share·(m(D) − m(0)).
     *
     * @throws IllegalArgumentException as {@link #of} does, or unless the share is strictly between 0 and 1
     */
    public static Inverse ofShare(GlmFit fit, String column, double share) {
        return of(fit, column, new DoseEffect(DoseEffect.Kind.SHARE, share));
    }

    /**
     * Returns the dose at which m(d) − m(0) = gain, which is negative for a fall. For a probability it is the added
     * risk.
     *
     * @throws IllegalArgumentException as {@link #of} does, or if the gain is 0, or more than a probability can change
     */
    public static Inverse ofGain(GlmFit fit, String column, double gain) {
        return of(fit, column, new DoseEffect(DoseEffect.Kind.GAIN, gain));
    }

    /**
     * Returns the benchmark dose for an extra risk: m(d) − m(0) = risk·(1 − m(0)).
     *
     * @throws IllegalArgumentException as {@link #of} does, or unless the family is binomial or quasibinomial and the
     *     risk strictly between 0 and 1
     */
    public static Inverse ofExtraRisk(GlmFit fit, String column, double risk) {
        return of(fit, column, new DoseEffect(DoseEffect.Kind.EXTRA, risk));
    }

    private static Inverse of(GlmFit fit, String column, DoseEffect effect) {
        FitView view = Access.get().view(fit);
        view.checkInference();
        Distribution law = view.model().law();
        Checks.require(
                !law.isPartial(),
                "the " + law.name() + " family has no mean, and so no inverse; its predictions are ratios");
        Checks.require(
                law.levels().isEmpty(),
                "the mean of an ordinal response has no inverse; fit the binomial model of I(y > level)");
        effect.check(law);
        return new Inverse(view, HeldRow.column(view.model(), column), effect, Frame.of(1, Map.of()));
    }

    /**
     * Returns the inverse with other predictors at their values in a table of one row.
     *
     * @throws IllegalArgumentException unless it has one row, which is complete, and only the model's columns
     */
    public Inverse at(Table row) {
        return new Inverse(
                fit, column, effect, HeldRow.of(fit.model(), Access.get().frame(row)));
    }

    private DoseCurve curve() {
        return new DoseCurve(fit, column, others, effect);
    }

    /**
     * Returns the least value at which the mean is reached. A line may reach it beyond the data, but a curve must
     * within them.
     *
     * @throws IllegalArgumentException if the fit never reaches the mean, or crosses it twice, or a term in the column
     *     needs another's value, or a share is asked of a flat fit
     */
    public double estimate() {
        DoseCurve curve = curve();
        return curve.crossing()
                .orElseThrow(() -> new IllegalArgumentException(unreached(curve)
                        + (effect.isRelative()
                                ? "; one-sided limits still bound the dose from below (--one-sided, or Inverse.oneSided)"
                                : "; a curve is not followed beyond the data")));
    }

    private String unreached(DoseCurve curve) {
        String what = "the fitted mean in " + Spelling.quote(column) + " never reaches ";
        if (!effect.isRelative()) {
            return what + Spelling.exact(effect.size());
        }
        return what + effect + ": it changes by " + Spelling.rounded(curve.change(), 4)
                + " from the lowest dose to the highest"
                + (curve.change() < 0 && effect.size() > 0 ? " (a fall is asked for by a negative gain)" : "");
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
     * Returns the estimate with a lower and an upper limit that each hold at the level: the BMDL and the BMDU. They are
     * the ends of the interval at 2·level − 1, which is the result's own level. If the fit never reaches a gain or an
     * extra risk, the estimate and the upper limit are infinite, and the lower limit still holds.
     *
     * @throws IllegalArgumentException otherwise as {@link #interval} does, or unless the level is above 0.5
     */
    public Interval oneSided(double level) {
        double both = ConfidenceSet.ofBothSides(level);
        return effect.isRelative() && curve().crossing().isEmpty()
                ? Interval.spanning(search(Double.POSITIVE_INFINITY, both))
                : interval(both);
    }

    /**
     * Returns the stretches, in rising order, in which the data do not reject the mean, each with the one estimate.
     * There are several if a curve comes near the mean in several places, or if the sign of a line's slope is in doubt.
     *
     * @throws IllegalArgumentException as {@link #interval} does
     */
    public List<Interval> pieces(double level) {
        return found.computeIfAbsent(Checks.fraction("level", level), unused -> search(estimate(), level));
    }

    private List<Interval> search(double estimate, double level) {
        return Lists.map(
                curve().pieces(estimate, level), piece -> new Interval(estimate, piece.lower(), piece.upper(), level));
    }

    /** Returns a sentence if a gain or an extra risk is never reached, or only above the highest dose. */
    public List<String> warnings() {
        if (!effect.isRelative()) {
            return List.of();
        }
        DoseCurve curve = curve();
        OptionalDouble dose = curve.crossing();
        if (dose.isEmpty()) {
            return List.of("There is only a lower limit, since " + unreached(curve) + ".");
        }
        return dose.getAsDouble() > curve.highest()
                ? List.of("The dose for " + effect
                        + " lies above the highest in the data, where it rests on the model's form alone.")
                : List.of();
    }
}
