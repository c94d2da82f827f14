package org.shapefit.inference;

import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.JudgedRows;
import org.shapefit.inference.internal.validation.Layouts;

/**
 * The actual response against the expected one, in bands of the prediction or of a variable. Each array has a value for
 * each band. Numbers are cut into bands of about equal exposure, and equal values always share a band, so there may be
 * fewer than were asked for. Each level of a factor is a band, and so are the missing values. Immutable.
 */
public final class ActualExpected {
    private final String name;
    private final List<String> labels;
    private final double[] lower;
    private final double[] upper;
    private final double[] exposure;
    private final double[] actual;
    private final double[] expected;
    private final boolean hasExposure;

    /** Whether ratios of the responses have a meaning. */
    private final boolean amounts;

    /** Whether the bands are those of the prediction. */
    private final boolean ranked;

    ActualExpected(String name, JudgedRows rows, Banding bands, boolean ranked) {
        Checks.require(
                !rows.law().isCensored() && !rows.law().isPartial(),
                "censored times and matched sets have no total, so they have no actual against expected or lift");
        this.name = name;
        this.ranked = ranked;
        labels = bands.labels();
        lower = bands.lower();
        upper = bands.upper();
        exposure = bands.sums(rows.exposures());
        actual = bands.sums(rows.weighted(Scored::responses));
        expected = rows.law().isLoss()
                ? Vectors.filled(actual.length, Double.NaN)
                : bands.sums(rows.weighted(Scored::means));
        hasExposure = rows.hasExposure();
        amounts = rows.hasAmounts();
    }

    /** Returns the name of what was banded. */
    public String name() {
        return name;
    }

    /** Returns each band's level or range, for people. */
    public List<String> labels() {
        return labels;
    }

    /** Returns the least value in each band; NaN for a level or for missing values. */
    public double[] lower() {
        return lower.clone();
    }

    /** Returns the greatest, likewise. */
    public double[] upper() {
        return upper.clone();
    }

    /** Says whether the model has an exposure: an offset under the log or complementary log-log link. */
    public boolean hasExposure() {
        return hasExposure;
    }

    /** Returns the sum over the rows of weight × count × trials × exposure, of which any that is absent is 1. */
    public double[] exposure() {
        return exposure.clone();
    }

    /** Returns the weighted total of the responses; for a binomial, the events. */
    public double[] actual() {
        return actual.clone();
    }

    /** Returns that of the predictions; NaN for a loss such as a quantile's, which predicts no mean. */
    public double[] expected() {
        return expected.clone();
    }

    /** Returns the actual total for one unit of exposure. */
    public double[] actualRate() {
        return Vectors.of(actual.length, band -> actual[band] / exposure[band]);
    }

    /** Returns the expected total for one unit of exposure. */
    public double[] expectedRate() {
        return Vectors.of(actual.length, band -> expected[band] / exposure[band]);
    }

    /** Returns actual over expected; NaN if a response is negative or ordinal, or nothing is expected. */
    public double[] ratio() {
        return Vectors.of(
                actual.length, band -> amounts && expected[band] > 0 ? actual[band] / expected[band] : Double.NaN);
    }

    /** Returns the actual rate over that of all rows; NaN if a response is negative or ordinal, or all are 0. */
    public double[] lift() {
        return Vectors.scaled(1 / overallRate(), actualRate());
    }

    /** Returns the lift of each band taken together with those before it. */
    public double[] cumulativeLift() {
        double overall = overallRate();
        double[] lifts = new double[actual.length];
        double amount = 0;
        double exposed = 0;
        for (int band = 0; band < lifts.length; band++) {
            amount += actual[band];
            exposed += exposure[band];
            lifts[band] = amount / exposed / overall;
        }
        return lifts;
    }

    private double overallRate() {
        return amounts ? Vectors.sum(actual) / Vectors.sum(exposure) : Double.NaN;
    }

    /** Returns the bands as a table. The layout may change. */
    @Override
    public String toString() {
        return Spelling.columns(Layouts.of(this, ranked));
    }
}
