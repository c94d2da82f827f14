package org.shapefit.glm.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.RowEntries;

/**
 * What the baseline hazards absorb of X'WX, by one sweep back through the times of the events.
 *
 * <p>In the notation of {@link Hazards}, but with S and D the sums of r·x, that is the sum over the terms of their
 * weight times (S + gD)(S + gD)' over the squared total. Summed by parts, each change in S adds its own product with S,
 * times the sum of the weights over the squared totals up to that time. So a row costs its entries times the columns,
 * and not the columns squared.
 */
final class RiskSetSweep {
    /** The times are swept in up to this many parts at once, whatever the threads, so that those change no digit. */
    private static final int MOST_PARTS = 8;

    /** A part is worth a task from this many times. */
    private static final int LEAST_TIMES = 2048;

    /** The parts' matrices together hold at most this many entries, or there is only one. */
    private static final int MOST_ENTRIES = 1 << 22;

    private final Hazards hazards;
    private final RiskSets sets;

    /** At each time, the sum up to it of the terms' weights over their squared totals. */
    private final double[] upTo;

    private final RowEntries design;

    /** The matrix that, added to its transpose, is the result; empty if only S is wanted. */
    private final double[][] half;

    /** S and D at the time that has been reached. */
    private final double[] others;

    private final double[] tied;

    private RiskSetSweep(Hazards hazards, double[] upTo, RowEntries design, double[][] half, double[] others) {
        this.hazards = hazards;
        this.upTo = upTo;
        this.design = design;
        this.half = half;
        this.others = others;
        sets = hazards.sets;
        tied = new double[others.length];
    }

    static double[][] absorbed(Hazards hazards, double[] upTo, RowEntries design, int size) {
        int parts =
                Math.max(1, Math.min(MOST_PARTS, Math.min(upTo.length / LEAST_TIMES, MOST_ENTRIES / (size * size))));
        int length = (upTo.length - 1) / parts + 1;
        // A sweep without a matrix costs little, and gives each part the sum that it starts from.
        RiskSetSweep ahead = new RiskSetSweep(hazards, upTo, design, new double[0][], new double[size]);
        List<double[]> starts = new ArrayList<>();
        for (int from = 0; from < upTo.length; from += length) {
            ahead.run(Math.max(0, from - length), from);
            starts.add(ahead.others.clone());
        }
        List<double[][]> halves = Parallel.mapRanges(upTo.length, length, (from, to) -> {
            double[] start = starts.get(from / length).clone();
            return new RiskSetSweep(hazards, upTo, design, new double[size][size], start).run(from, to);
        });
        double[][] half = halves.stream()
                .reduce((first, second) -> Matrices.step(first, 1, second))
                .orElseThrow();
        return Matrices.step(half, 1, Matrices.transpose(half));
    }

    private double[][] run(int from, int to) {
        for (int k = from; k < to; k++) {
            if (sets.isSpare(k)) {
                Arrays.fill(others, 0);
                continue;
            }
            for (int at = sets.leaving.start()[k]; at < sets.leaving.start()[k + 1]; at++) {
                int row = sets.leaving.index()[at];
                change(others, row, -hazards.risks[row], upTo[k]);
            }
            for (int at = sets.joining.start()[k]; at < sets.joining.start()[k + 1]; at++) {
                int row = sets.joining.index()[at];
                if (!sets.isTied(row)) {
                    change(others, row, hazards.risks[row], upTo[k]);
                }
            }
            if (sets.terms[k] > 1) {
                addTied(k);
            }
        }
        return half;
    }

    /** The tied rows count in part at their own time, and in full at the earlier ones. */
    private void addTied(int time) {
        double earlier = upTo[time + 1];
        for (int at = sets.joining.start()[time]; at < sets.joining.start()[time + 1]; at++) {
            int row = sets.joining.index()[at];
            if (sets.isTied(row)) {
                addProduct(row, hazards.risks[row] * (hazards.mixedSquare[time] + earlier), others);
                change(tied, row, hazards.risks[row], hazards.tiedSquare[time] + earlier);
            }
        }
        Vectors.addScaled(others, 1, tied);
        Arrays.fill(tied, 0);
    }

    /** Adds a multiple of a row to a sum, and half the change in that sum's square, times a factor, to the matrix. */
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
