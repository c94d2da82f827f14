package org.shapefit.core.internal.probability;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The few rows or clusters that weigh most in a sandwich. If they hold shares s of a variance, its estimate is as rough
 * as one on 1/Σs² degrees of freedom, however many other units there are (Bell and McCaffrey, 2002).
 *
 * <p>The shares come from the design, since a heavy unit whose residual happens to be small would hide itself. A unit's
 * score is given the variance of its information times its total weight, as it has when the weights are sampling
 * weights or the rows of a cluster move together. Those are the cases that call for a sandwich.
 */
public final class HeavyUnits implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Units beyond this many hold a thirtieth of a variance at most, so Student's law would hardly notice them. */
    private static final int KEPT = 32;

    /** Sizes this close are tied, and tied units are kept or dropped together, so that their order does not matter. */
    private static final double TIED = 1e-7;

    /** The variance of the whole score. */
    private final double[][] total;

    /** Falling in size, and ending with the first that does not fit among those kept. */
    private final List<Unit> units = new ArrayList<>();

    /** The size below which a unit is of no interest. */
    private double least;

    /** The sums of the squares and the fourth powers of all the units' weights, over those of the largest. */
    private double squares;

    private double fourths;
    private double heaviest = Double.MIN_NORMAL;

    /** A number of like units. Their size is their total weight times their leverage. */
    private record Unit(double copies, double size, double weight, ClusterSums sums) implements Serializable {}

    HeavyUnits(int size) {
        total = new double[size][size];
    }

    void addRows(double copies, SparseRow row, double weight, double leverage) {
        for (int k = 0; k < row.size(); k++) {
            row.addTo(total[row.index()[k]], copies * weight * weight * row.value()[k]);
        }
        addWeights(weight, copies, copies);
        if (weight * leverage > least) {
            ClusterSums sums = ClusterSums.of(new SparseRow[] {row}, new double[] {weight}, new double[1]);
            offer(new Unit(copies, weight * leverage, weight, sums));
        }
    }

    void addClusters(double copies, ClusterSums sums, double leverage) {
        int[] touched = sums.touched();
        for (int k = 0; k < touched.length; k++) {
            new SparseRow(touched, sums.information()[k]).addTo(total[touched[k]], copies * sums.weight());
        }
        addWeights(sums.weight(), copies, copies);
        offer(new Unit(copies, sums.weight() * leverage, sums.weight(), sums));
    }

    void add(HeavyUnits other) {
        for (int j = 0; j < total.length; j++) {
            Vectors.addScaled(total[j], 1, other.total[j]);
        }
        addWeights(other.heaviest, other.squares, other.fourths);
        other.units.forEach(this::offer);
    }

    private void addWeights(double weight, double ofSquare, double ofFourth) {
        double largest = Math.max(heaviest, weight);
        double before = (heaviest / largest) * (heaviest / largest);
        double added = (weight / largest) * (weight / largest);
        squares = squares * before + ofSquare * added;
        fourths = fourths * before * before + ofFourth * added * added;
        heaviest = largest;
    }

    private void offer(Unit unit) {
        if (unit.size <= least) {
            return;
        }
        units.add(unit);
        units.sort(Comparator.comparingDouble(own -> -own.size));
        double count = 0;
        for (int k = 0; k < units.size(); k++) {
            count += units.get(k).copies;
            if (count > KEPT) {
                least = units.get(k).size;
                units.subList(k + 1, units.size()).clear();
            }
        }
    }

    /** Returns Σs² for the variance of a weighted mean. */
    public double concentrationOfWeights() {
        return squares > 0 ? fourths / (squares * squares) : 0;
    }

    /** Returns Σs² for the variance of a linear function of the score. */
    public double concentration(double[] function) {
        double whole = SparseRow.of(function).square(total);
        double sum = 0;
        for (Unit unit : units) {
            if (unit.size > least * (1 + TIED)) {
                SparseRow own = SparseRow.of(Vectors.select(function, unit.sums.touched()));
                sum += unit.copies * Math.pow(unit.weight * own.square(unit.sums.information()) / whole, 2);
            }
        }
        return Double.isFinite(sum) ? sum : 0;
    }
}
