package org.shapefit.glm.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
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
    /** The times are swept in up to this many parts at once, whatever the threads, so that those change no digit. */
    private static final int MOST_PARTS = 8;

    /** A part is worth a task from this many times. */
    private static final int LEAST_TIMES = 2048;

    /** The parts' matrices together hold at most this many entries, or there is only one. */
    private static final int MOST_ENTRIES = 1 << 22;

    private final RiskSets sets;
    private final double[] risks;

    /** The η from which each row's risk is measured. */
    private final double[] tops;

    private final double[] baseline;
    private final double[] losses;

    /** At each time, the sums over its terms of the weight over the total, times 1 and g. */
    private final double[] hazard;

    private final double[] tiedHazard;

    /** The same over the squared total, times 1, g and g². */
    private final double[] square;

    private final double[] mixedSquare;
    private final double[] tiedSquare;

    Hazards(RiskSets sets, double[] eta) {
        this.sets = sets;
        double[] weights = sets.observed.weights();
        // Each stratum is measured from its greatest η, so that no risk overflows.
        tops = new double[eta.length];
        for (int[] members : sets.strata) {
            double top = Double.NEGATIVE_INFINITY;
            for (int row : members) {
                top = weights[row] > 0 && sets.from[row] < sets.to[row] ? Math.max(top, eta[row]) : top;
            }
            for (int row : members) {
                tops[row] = top;
            }
        }
        risks = Vectors.of(
                eta.length,
                row -> weights[row] > 0 && sets.from[row] < sets.to[row]
                        ? weights[row] * Math.exp(eta[row] - tops[row])
                        : 0);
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

    /** Returns, at each time, the sum of some values up to it in its stratum. */
    private double[] cumulative(double[] values) {
        double[] sums = new double[values.length];
        for (int k = values.length - 1; k >= 0; k--) {
            sums[k] = sets.isSpare(k) ? 0 : sums[k + 1] + values[k];
        }
        return sums;
    }

    /**
     * Returns each row's sum of some values over its times at risk, with another value for the time of a tied event.
     */
    private double[] overTimes(double[] values, double[] ifTied) {
        double[] sums = cumulative(values);
        return Vectors.of(risks.length, row -> {
            int first = sets.from[row];
            return first == sets.to[row]
                    ? 0
                    : (sets.isTied(row) ? ifTied : values)[first] + (sums[first + 1] - sums[sets.to[row]]);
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

    /**
     * With S and D now the sums of r·x, this is the sum over the terms of their weight times (S + gD)(S + gD)' over the
     * squared total. Summed by parts, each change in S adds its own product with S, times the cumulative sum of
     * {@link #square}. So a row costs its entries times the columns, and not the columns squared.
     */
    @Override
    public double[][] absorbed(RowEntries design, int size) {
        double[] later = cumulative(square);
        int parts =
                Math.max(1, Math.min(MOST_PARTS, Math.min(later.length / LEAST_TIMES, MOST_ENTRIES / (size * size))));
        int length = (later.length - 1) / parts + 1;
        // A sweep without a matrix costs little, and gives each part the sum that it starts from.
        Sweep ahead = new Sweep(design, new double[0][], new double[size]);
        List<double[]> starts = new ArrayList<>();
        for (int from = 0; from < later.length; from += length) {
            ahead.run(later, Math.max(0, from - length), from);
            starts.add(ahead.others.clone());
        }
        double[][] half = Parallel.mapRanges(
                        later.length,
                        length,
                        (from, to) -> new Sweep(
                                        design,
                                        new double[size][size],
                                        starts.get(from / length).clone())
                                .run(later, from, to))
                .stream()
                .reduce((first, second) -> Matrices.step(first, 1, second))
                .orElseThrow();
        return Matrices.step(half, 1, Matrices.transpose(half));
    }

    /** A sweep back through some times, which sums a matrix that with its transpose is what is absorbed. */
    private final class Sweep {
        private final RowEntries design;
        private final double[][] half;

        private final double[] others;
        private final double[] tied;

        Sweep(RowEntries design, double[][] half, double[] others) {
            this.design = design;
            this.half = half;
            this.others = others;
            tied = new double[others.length];
        }

        double[][] run(double[] later, int from, int to) {
            for (int k = from; k < to; k++) {
                if (sets.isSpare(k)) {
                    Arrays.fill(others, 0);
                    continue;
                }
                for (int at = sets.leaving.start()[k]; at < sets.leaving.start()[k + 1]; at++) {
                    int row = sets.leaving.index()[at];
                    change(others, row, -risks[row], later[k]);
                }
                for (int at = sets.joining.start()[k]; at < sets.joining.start()[k + 1]; at++) {
                    int row = sets.joining.index()[at];
                    if (!sets.isTied(row)) {
                        change(others, row, risks[row], later[k]);
                    }
                }
                if (sets.terms[k] > 1) {
                    addTied(k, later[k + 1]);
                }
            }
            return half;
        }

        /** The tied rows count in part at their own time, and in full at the earlier ones. */
        private void addTied(int time, double earlier) {
            for (int at = sets.joining.start()[time]; at < sets.joining.start()[time + 1]; at++) {
                int row = sets.joining.index()[at];
                if (sets.isTied(row)) {
                    addProduct(row, risks[row] * (mixedSquare[time] + earlier), others);
                    change(tied, row, risks[row], tiedSquare[time] + earlier);
                }
            }
            Vectors.addScaled(others, 1, tied);
            Arrays.fill(tied, 0);
        }

        /**
         * Adds a multiple of a row to a sum, and half the change in that sum's square, times a factor, to the matrix.
         */
        private void change(double[] sum, int row, double multiple, double factor) {
            addRow(sum, row, multiple / 2);
            addProduct(row, multiple * factor, sum);
            addRow(sum, row, multiple / 2);
        }

        private void addRow(double[] sum, int row, double multiple) {
            for (int at = row * design.width(); at < (row + 1) * design.width(); at++) {
                sum[design.columns()[at]] += multiple * design.values()[at];
            }
        }

        private void addProduct(int row, double multiple, double[] vector) {
            for (int at = row * design.width(); at < (row + 1) * design.width() && half.length > 0; at++) {
                double[] target = half[design.columns()[at]];
                double factor = multiple * design.values()[at];
                for (int j = 0; j < vector.length; j++) {
                    target[j] += factor * vector[j];
                }
            }
        }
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
