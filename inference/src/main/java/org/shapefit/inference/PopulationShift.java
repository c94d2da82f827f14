package org.shapefit.inference;

import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.Layouts;

/**
 * How one variable's distribution differs between a baseline and a current table. Each array has a value for each band.
 *
 * <p>Numbers are cut into bands of about equal weight in the baseline, with equal values together and both ends open.
 * Each of the baseline's levels is a band, all new levels together are one, and so are the missing values. Immutable.
 */
public final class PopulationShift {
    /** The share that stands in for 0, whose logarithm would make the index infinite. */
    static final double EMPTY_SHARE = 1e-4;

    private final String name;
    private final List<String> labels;
    private final double[] lower;
    private final double[] upper;
    private final double[] baseline;
    private final double[] current;

    /** Takes a variable in each table, with the rows' positive weights. */
    PopulationShift(Variable before, double[] beforeWeights, Variable after, double[] afterWeights, int count) {
        double[] first = Vectors.concat(beforeWeights, new double[afterWeights.length]);
        double[] second = Vectors.concat(new double[beforeWeights.length], afterWeights);
        Banding bands = Banding.of(List.of(before, after), first, count);
        name = before.name();
        labels = bands.labels();
        lower = bands.lower();
        upper = bands.upper();
        baseline = shares(bands.sums(first));
        current = shares(bands.sums(second));
    }

    private static double[] shares(double[] sums) {
        double total = Vectors.sum(sums);
        return Vectors.map(sums, sum -> sum / total);
    }

    /** Returns the variable's name. */
    public String name() {
        return name;
    }

    /** Returns the population stability index: the sum of the {@link #contributions}. */
    public double psi() {
        return Vectors.sum(contributions());
    }

    /** Returns each band's level or range, for people. */
    public List<String> labels() {
        return labels;
    }

    /** Returns the least value in each band, in either table; NaN for a level or for missing values. */
    public double[] lower() {
        return lower.clone();
    }

    /**
     * Returns the greatest, likewise. For all bands of numbers but the last, that is the cut, which the band includes.
     */
    public double[] upper() {
        return upper.clone();
    }

    /** Returns each band's share of the baseline. */
    public double[] baseline() {
        return baseline.clone();
    }

    /** Returns each band's share of the current table. */
    public double[] current() {
        return current.clone();
    }

    /**
     * Returns (c − b) log(c / b) for each band's shares b and c. A share of 0 is taken as 0.0001, or as the other share
     * if that is less, so that a band which is empty in one table and nearly so in the other adds nothing.
     */
    public double[] contributions() {
        return Vectors.of(baseline.length, band -> {
            double b = baseline[band] > 0 ? baseline[band] : Math.min(EMPTY_SHARE, current[band]);
            double c = current[band] > 0 ? current[band] : Math.min(EMPTY_SHARE, baseline[band]);
            return (c - b) * Math.log(c / b);
        });
    }

    /** Says whether the index owes anything to the share that stands in for 0. */
    boolean restsOnEmptyBand() {
        return !Vectors.where(
                        baseline.length,
                        band -> Math.min(baseline[band], current[band]) == 0
                                && Math.max(baseline[band], current[band]) > EMPTY_SHARE)
                .isEmpty();
    }

    /** Returns the bands as a table. The layout may change. */
    @Override
    public String toString() {
        return Spelling.columns(Layouts.of(this));
    }
}
