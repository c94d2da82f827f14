package org.shapefit.glm.internal.response;

import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.spi.WorkingRows;

/**
 * Cox's partial likelihood at some linear predictors, in time linear in the rows.
 *
 * <p>A row's risk r is its weight times exp η. At a time whose d tied events have the weight W and the risk D, let S be
 * the risk of the others in the risk set. Efron's method has d terms of weight W/d, in which the tied rows keep the
 * shares g = 1/d, …, 1 of their risk, so that the total is S + gD. Breslow's has one term, and takes all rows as
 * others.
 */
public final class Hazards implements Comparisons.Shares {
    /**
     * Under delayed entry an early risk set can hold far less risk than a later one, whose terms in a sweep are then
     * small differences of large sums. Up to this ratio of the two, they keep seven digits.
     */
    private static final double STEEP = 1e9;

    final RiskSets sets;
    final double[] risks;

    /** The η from which each row's risk is measured. */
    private final double[] tops;

    private final double[] baseline;
    private final double[] losses;

    /** At each time, the sums over its terms of the weight over the total, times 1 and g. */
    private final double[] hazard;

    private final double[] tiedHazard;

    /** The same over the squared total, times 1, g and g². */
    private final double[] square;

    final double[] mixedSquare;
    final double[] tiedSquare;

    Hazards(RiskSets sets, double[] eta) {
        this.sets = sets;
        double[] weights = sets.observed.weights();
        // Each stratum is measured from its greatest η, so that no risk overflows.
        tops = new double[eta.length];
        for (int[] members : sets.strata) {
            double top = Double.NEGATIVE_INFINITY;
            for (int row : members) {
                top = sets.isAtRisk(row) ? Math.max(top, eta[row]) : top;
            }
            for (int row : members) {
                tops[row] = top;
            }
        }
        risks = Vectors.of(eta.length, row -> sets.isAtRisk(row) ? weights[row] * Math.exp(eta[row] - tops[row]) : 0);
        int count = sets.times.length;
        hazard = new double[count];
        tiedHazard = new double[count];
        square = new double[count];
        mixedSquare = new double[count];
        tiedSquare = new double[count];
        double[] meanLogs = sumTerms();
        double[] exposures = overTimes(hazard, tiedHazard);
        baseline = Vectors.of(
                eta.length,
                row -> exposures[row] > 0 ? Math.log(exposures[row]) - tops[row] : PartialLaw.NEVER - eta[row]);
        losses = Vectors.of(
                eta.length,
                row -> sets.hasEvent(row) ? weights[row] * (meanLogs[sets.from[row]] + tops[row] - eta[row]) : 0);
    }

    /** Takes the same risks, with each time's terms multiplied by a factor. */
    private Hazards(Hazards plain, double[] factors) {
        sets = plain.sets;
        risks = plain.risks;
        tops = plain.tops;
        baseline = plain.baseline;
        losses = plain.losses;
        hazard = Vectors.product(plain.hazard, factors);
        tiedHazard = Vectors.product(plain.tiedHazard, factors);
        square = Vectors.product(plain.square, factors);
        mixedSquare = Vectors.product(plain.mixedSquare, factors);
        tiedSquare = Vectors.product(plain.tiedSquare, factors);
    }

    /**
     * Returns the sums in which each time of an event counts by a factor, for {@link #expected} and what is absorbed.
     */
    Hazards weighted(double[] factors) {
        return new Hazards(this, factors);
    }

    /** Returns each row's expected events. */
    double[] expected() {
        return Vectors.product(risks, overTimes(hazard, tiedHazard));
    }

    /** Returns the hazard at each time, for an η of 0. */
    double[] steps() {
        double[] steps = new double[hazard.length];
        for (int row = 0; row < risks.length; row++) {
            if (sets.hasEvent(row)) {
                steps[sets.from[row]] = hazard[sets.from[row]] * Math.exp(-tops[row]);
            }
        }
        return steps;
    }

    /** Returns the relative variance of the sum of the hazards, if the coefficients were known. */
    double relativeVariance() {
        return Vectors.sum(square) / Math.pow(Vectors.sum(hazard), 2);
    }

    /** Returns by how much that sum falls for a rise in each row's η. */
    double[] meanWeights() {
        return Vectors.product(risks, overTimes(square, mixedSquare));
    }

    /** Fills in each time's sums, and returns the mean logarithm of its totals. */
    private double[] sumTerms() {
        double[][] totals = totals(risks);
        double[] meanLogs = new double[hazard.length];
        for (int k = 0; k < hazard.length; k++) {
            double terms = sets.terms[k];
            for (int term = 1; term <= terms; term++) {
                double share = term / terms;
                double total = totals[0][k] + share * totals[1][k];
                double own = sets.eventWeights[k] / terms / total;
                meanLogs[k] += Math.log(total) / terms;
                hazard[k] += own;
                tiedHazard[k] += share * own;
                square[k] += own / total;
                mixedSquare[k] += share * own / total;
                tiedSquare[k] += share * share * own / total;
            }
        }
        return meanLogs;
    }

    /** Returns the sums of some values at each time: over the others in its risk set, and over its tied events. */
    private double[][] totals(double[] values) {
        double[][] totals = new double[2][hazard.length];
        // A large risk that has left would leave its rounding behind, so the sum is kept to twice the digits.
        DD sum = DD.ZERO;
        for (int k = 0; k < hazard.length; k++) {
            for (int at = sets.leaving.start()[k]; at < sets.leaving.start()[k + 1]; at++) {
                sum = sum.add(-values[sets.leaving.index()[at]]);
            }
            for (int at = sets.joining.start()[k]; at < sets.joining.start()[k + 1]; at++) {
                int row = sets.joining.index()[at];
                sum = sets.isTied(row) ? sum : sum.add(values[row]);
            }
            totals[0][k] = sum.doubleValue();
            for (int at = sets.joining.start()[k]; at < sets.joining.start()[k + 1] && sets.terms[k] > 1; at++) {
                int row = sets.joining.index()[at];
                if (sets.isTied(row)) {
                    sum = sum.add(values[row]);
                    totals[1][k] += values[row];
                }
            }
            sum = sets.isSpare(k) ? DD.ZERO : sum;
        }
        return totals;
    }

    /** Returns, at each time, the sum of some values up to it in its stratum, and then what rounding left out of it. */
    private double[][] cumulative(double[] values) {
        double[][] sums = new double[2][values.length];
        DD sum = DD.ZERO;
        for (int k = values.length - 1; k >= 0; k--) {
            sum = sets.isSpare(k) ? DD.ZERO : sum.add(values[k]);
            sums[0][k] = sum.hi();
            sums[1][k] = sum.lo();
        }
        return sums;
    }

    /**
     * Returns each row's sum of some values over its times at risk, with another value for the time of a tied event.
     */
    private double[] overTimes(double[] values, double[] ifTied) {
        double[][] sums = cumulative(values);
        return Vectors.of(risks.length, row -> {
            int first = sets.from[row];
            int end = sets.to[row];
            if (first == end) {
                return 0;
            }
            double earlier = (sums[0][first + 1] - sums[0][end]) + (sums[1][first + 1] - sums[1][end]);
            return (sets.isTied(row) ? ifTied : values)[first] + earlier;
        });
    }

    @Override
    public double[] baseline() {
        return baseline;
    }

    @Override
    public double[] losses() {
        return losses;
    }

    /** Returns a·S + b·D at each time, given those two sums of some values. */
    private static double[] combined(double[] a, double[] b, double[][] totals) {
        return Vectors.of(a.length, k -> a[k] * totals[0][k] + b[k] * totals[1][k]);
    }

    @Override
    public double[] absorbed(double[] values) {
        double[][] totals = totals(Vectors.product(risks, values));
        return Vectors.product(
                risks, overTimes(combined(square, mixedSquare, totals), combined(mixedSquare, tiedSquare, totals)));
    }

    @Override
    public double[][] absorbed(RowEntries design, int size) {
        double[] upTo = cumulative(square)[0];
        if (IntStream.range(0, upTo.length).noneMatch(k -> upTo[k] > STEEP * square[k])) {
            return RiskSetSweep.absorbed(this, upTo, design, size);
        }
        // A column at a time is several times slower, but keeps its digits.
        int width = design.width();
        double[][] sum = new double[size][size];
        Parallel.forEach(size, j -> {
            double[] column = new double[risks.length];
            for (int at = 0; at < design.values().length; at++) {
                column[at / width] += design.columns()[at] == j ? design.values()[at] : 0;
            }
            double[] product = absorbed(column);
            for (int at = 0; at < design.values().length; at++) {
                sum[j][design.columns()[at]] += design.values()[at] * product[at / width];
            }
        });
        return Matrices.mirror(sum);
    }

    /**
     * A row gives two working rows (Lin and Wei, 1989). Its expected events count against its distance from the risk
     * sets' mean over its time at risk, and its own event counts for its distance from the mean at that time.
     */
    @Override
    public Function<int[], WorkingRows> contributions(IntFunction<SparseRow> design, int size) {
        Heap.require(
                "robust errors for " + risks.length + " rows and " + size + " coefficients of a Cox model",
                3.0 * risks.length * size,
                "use fewer or smaller terms");
        double[][] exposed = new double[size][risks.length];
        for (int row = 0; row < risks.length; row++) {
            SparseRow own = design.apply(row);
            for (int k = 0; k < own.size(); k++) {
                exposed[own.index()[k]][row] += risks[row] * own.value()[k];
            }
        }
        double[] exposures = overTimes(hazard, tiedHazard);
        double[][] atEvents = new double[size][];
        Parallel.forEach(size, column -> {
            double[][] totals = totals(exposed[column]);
            atEvents[column] = combined(hazard, tiedHazard, totals);
            exposed[column] =
                    overTimes(combined(square, mixedSquare, totals), combined(mixedSquare, tiedSquare, totals));
        });
        return rows -> {
            int count = rows.length;
            SparseRow[] distances = new SparseRow[2 * count];
            double[] weights = new double[2 * count];
            double[] scores = new double[2 * count];
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                int time = sets.from[row];
                double[] x = design.apply(row).dense(size);
                distances[i] = exposures[row] > 0
                        ? SparseRow.of(Vectors.of(size, j -> x[j] - exposed[j][row] / exposures[row]))
                        : SparseRow.ZERO;
                distances[count + i] = sets.hasEvent(row)
                        ? SparseRow.of(Vectors.of(size, j -> x[j] - atEvents[j][time] / sets.eventWeights[time]))
                        : SparseRow.ZERO;
                weights[i] = risks[row] * exposures[row];
                scores[i] = -weights[i];
                scores[count + i] = sets.observed.y()[row] * sets.observed.weights()[row];
            }
            return new WorkingRows(distances, weights, scores, Vectors.select(sets.observed.counts(), rows));
        };
    }
}
