package org.shapefit.glm.internal.response;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.spi.WorkingRows;

/** The exact likelihood of which rows are the cases, given how many each matched set has. */
final class MatchedSets implements Comparisons {
    /**
     * A set's tables hold its size times the fewer of its cases and controls; this many take about a second a column.
     */
    private static final double MOST_CELLS = 2e7;

    private final Observations observed;
    private final int[][] strata;

    /** The sets with both cases and controls, in which a row stands as often as it is counted. */
    private final int[][] sets;

    MatchedSets(int[][] strata, Observations observed) {
        this.strata = strata;
        this.observed = observed;
        sets = Arrays.stream(strata)
                .filter(members -> !isIdle(members))
                .map(members -> {
                    double size = Vectors.sum(Vectors.select(observed.counts(), members));
                    double cases = cases(members);
                    Checks.require(
                            size * Math.min(cases, size - cases) <= MOST_CELLS,
                            "a matched set of " + (long) size + " with " + (long) cases
                                    + " cases is too large for the conditional family, where the size times the fewer of cases and controls is at most "
                                    + (long) MOST_CELLS + "; sets so large can be a factor in the binomial family");
                    return Arrays.stream(Vectors.repeated(Vectors.select(observed.counts(), members)))
                            .map(k -> members[k])
                            .toArray();
                })
                .toArray(int[][]::new);
    }

    /** Returns log(1 + exp x). */
    static double softPlus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    private double cases(int[] members) {
        return Vectors.dot(Vectors.select(observed.y(), members), Vectors.select(observed.counts(), members));
    }

    private boolean isIdle(int[] members) {
        double cases = cases(members);
        return cases == 0 || cases == Vectors.sum(Vectors.select(observed.counts(), members));
    }

    @Override
    public int[] idleStrata() {
        return Arrays.stream(strata)
                .filter(this::isIdle)
                .mapToInt(members -> members[0])
                .toArray();
    }

    /** A set is a risk set in which all the cases have their events at once. */
    @Override
    public double[] concordance(double[] eta) {
        return new RiskSets(
                        strata,
                        Vectors.filled(eta.length, Double.NEGATIVE_INFINITY),
                        new double[eta.length],
                        observed,
                        false)
                .concordance(eta);
    }

    @Override
    public int[] order() {
        return Arrays.stream(strata).flatMapToInt(Arrays::stream).toArray();
    }

    @Override
    public int strata() {
        return strata.length;
    }

    @Override
    public Shares at(double[] eta) {
        // A row of a set without information is certain to be what it is.
        double[] baseline = Vectors.of(
                eta.length, row -> (observed.y()[row] == 0 ? PartialLaw.NEVER : -PartialLaw.NEVER) - eta[row]);
        double[] losses = new double[eta.length];
        for (int[] members : sets) {
            CaseDraw draw = draw(members, eta);
            double[] logOdds = draw.logOdds();
            double loss = draw.loss();
            for (int i = 0; i < members.length; i++) {
                baseline[members[i]] = logOdds[i] - eta[members[i]];
                losses[members[i]] += loss / members.length;
            }
        }
        return new Chances(this, eta, baseline, losses);
    }

    private CaseDraw draw(int[] members, double[] eta) {
        return new CaseDraw(Vectors.select(eta, members), Vectors.select(observed.y(), members));
    }

    private record Chances(MatchedSets matched, double[] eta, double[] baseline, double[] losses) implements Shares {

        @Override
        public double[] absorbed(double[] values) {
            double[] product = new double[values.length];
            for (int[] members : matched.sets) {
                double[] own = matched.draw(members, eta).absorbed(Vectors.select(values, members));
                for (int i = 0; i < members.length; i++) {
                    product[members[i]] += own[i];
                }
            }
            return product;
        }

        @Override
        public double[][] absorbed(RowEntries design, int size) {
            double[][] sum = new double[size][size];
            double[][] columns = new double[size][0];
            int width = design.width();
            for (int[] members : matched.sets) {
                Parallel.checkInterrupt();
                BitSet reached = new BitSet();
                for (int i = 0; i < members.length; i++) {
                    for (int at = members[i] * width; at < (members[i] + 1) * width; at++) {
                        int column = design.columns()[at];
                        columns[column] = reached.get(column) ? columns[column] : new double[members.length];
                        columns[column][i] += design.values()[at];
                        reached.set(column);
                    }
                }
                CaseDraw draw = matched.draw(members, eta);
                reached.stream().forEach(column -> {
                    double[] own = draw.absorbed(columns[column]);
                    for (int i = 0; i < members.length; i++) {
                        for (int at = members[i] * width; at < (members[i] + 1) * width; at++) {
                            sum[column][design.columns()[at]] += own[i] * design.values()[at];
                        }
                    }
                });
            }
            return Matrices.mirror(sum);
        }

        @Override
        public Function<int[], WorkingRows> contributions(IntFunction<SparseRow> design, int size) {
            throw new IllegalStateException("matched sets have no sandwich");
        }
    }
}
