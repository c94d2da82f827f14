package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Coordinates;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.isotonic.internal.Quartiles;

/**
 * The coefficients of several quantiles of one design. They minimise the sum of the levels' check losses and roughness
 * penalties, with each level under the model's constraints, and at or above the level below it in every row.
 *
 * @param betas the basis coefficients of each level
 * @param resolution fitted values that are closer than this are equal but for the solver's error
 */
public record JointQuantiles(double[][] betas, double resolution) {
    /** In typical residuals. Where the optimum is degenerate, the error is the square root of the solver's last μ. */
    private static final double RESOLUTION = 1e-6;

    /**
     * A typical residual is at least this share of the responses' spread, which keeps the resolution above rounding.
     */
    private static final double LEAST_RESIDUAL = 1e-6;

    /** Keeps the barrier from pushing an aliased coefficient without end, and is too weak to move a fitted value. */
    private static final double RIDGE = 1e-9;

    /** A constraint that is this near to its bound at the start, relative to its terms, is on it. */
    private static final double ON_BOUND = 1e-12;

    /** The numbers that are held, at most, for each row at each level. */
    private static final int PER_ROW = 20;

    /** The square matrices that are held, at most, for each level. */
    private static final int PER_LEVEL = 7;

    /** Refuses a problem that the heap cannot hold. */
    public static void checkHeap(Predictor predictor, long rows, int levels) {
        Heap.require(
                "fitting " + levels + " centiles to " + Spelling.count(rows, "row"),
                (double) rows * (PER_ROW * levels + predictor.width())
                        + (double) PER_LEVEL * levels * predictor.size() * predictor.size(),
                "use fewer levels, a sample of the rows, or counts for rows that repeat");
    }

    /**
     * Fits the levels, as changes from a dense fit of one quantile to the same rows.
     *
     * @param strengths the multiple of each penalty's ‖Eβ‖² that is added to a level's check loss
     */
    public static JointQuantiles of(Estimate start, Frame rows, double[] levels, double[] strengths) {
        Linearisation.Fitted fitted =
                start.likelihood().linearised(start.beta(), start.law()).at(rows);
        Observations observed = fitted.observed();
        double total = Vectors.sum(observed.weights());
        double[] weights = Vectors.scaled(1 / total, observed.weights());

        double[] misses = Vectors.minus(fitted.eta(), observed.y());
        double rounding = start.likelihood().base().rounding();
        double unit = typicalResidual(misses, weights, observed.y()) + rounding;
        double[] origin = Vectors.scaled(1 / unit, misses);
        double mu = Math.max(1, Vectors.dot(weights, Vectors.map(origin, Math::abs)));

        FreeSpace space = start.problem().under(start.bounds().restrictions());
        Coordinates coordinates = space.coordinates();
        BendCoordinates bends = new BendCoordinates(coordinates, start.bounds().restrictions());
        int columns = start.beta().length;
        DesignMatrix design = new DesignMatrix(fitted.design(), bends.directions(columns), columns);
        Inequalities shapes =
                Inequalities.of(start, bends, coordinates.size(), unit, Matrices.diagonal(design.ofColumns(weights)));
        double[] zeros = new double[origin.length];
        List<InteriorPoint.Group> groups = new ArrayList<>();
        for (int k = 0; k < levels.length; k++) {
            groups.add(new InteriorPoint.Group(BarrierRows.ofLoss(origin, weights, levels[k], mu), design, k, false));
            groups.add(new InteriorPoint.Group(
                    BarrierRows.ofInequalities(shapes.slack, shapes.weights, mu), shapes, k, false));
            if (k > 0) {
                groups.add(new InteriorPoint.Group(BarrierRows.ofInequalities(zeros, weights, mu), design, k, true));
            }
        }

        double[][] hessian = new double[coordinates.size()][coordinates.size()];
        double[] slope = new double[coordinates.size()];
        for (int a = 0; a < strengths.length; a++) {
            Coordinates.Penalised own = coordinates.penalised().get(a);
            double factor = 2 * strengths[a] / total;
            for (int i = 0; i < own.members().length; i++) {
                slope[own.members()[i]] +=
                        factor * own.roughness()[i].dot(start.point().roughness()[a]);
                new SparseRow(own.members(), own.matrix()[i]).addTo(hessian[own.members()[i]], factor * unit);
            }
        }
        for (int column : space.ridged()) {
            addSquare(hessian, RIDGE, bends.of(SparseRow.unit(column)));
        }

        double[][] x = new InteriorPoint(hessian, slope, groups, levels.length).solve();
        return new JointQuantiles(
                Matrices.of(levels.length, k -> Vectors.step(start.beta(), unit, design.beta(x[k]))),
                RESOLUTION * unit + rounding);
    }

    /**
     * Returns the squared mean of the residuals' roots, which an outlier hardly moves. A code such as 999999999 still
     * would, and a curve through every row leaves no residuals, so it is kept within limits set by the responses'
     * spread.
     */
    private static double typicalResidual(double[] misses, double[] weights, double[] y) {
        double typical = Math.pow(Vectors.dot(weights, Vectors.map(misses, miss -> Math.sqrt(Math.abs(miss)))), 2);
        double spread = Quartiles.of(y).responseUnit();
        return spread > 0 ? Math.max(LEAST_RESIDUAL * spread, Math.min(typical, spread)) : typical;
    }

    private static void addSquare(double[][] matrix, double factor, SparseRow row) {
        for (int k = 0; k < row.size(); k++) {
            row.addTo(matrix[row.index()[k]], factor * row.value()[k]);
        }
    }

    /** The design in the solver's coordinates, each of which is a direction among the coefficients of its columns. */
    private record DesignMatrix(SparseDesign design, SparseRow[] directions, int columns)
            implements InteriorPoint.Matrix {
        double[] beta(double[] x) {
            return SparseRow.combine(x, directions, columns);
        }

        @Override
        public double[] times(double[] x) {
            return design.times(beta(x));
        }

        @Override
        public double[] transposedTimes(double[] v) {
            double[] sums = new double[columns];
            design.addTransposed(v, sums);
            return Vectors.of(directions.length, j -> directions[j].dot(sums));
        }

        @Override
        public double[][] gram(double[] weights) {
            return SparseRow.sandwich(directions, ofColumns(weights));
        }

        /** Returns X'WX of the design's own columns. */
        double[][] ofColumns(double[] weights) {
            double[][] gram = new double[columns][columns];
            design.addProducts(weights, gram);
            return Matrices.mirror(gram);
        }
    }

    /**
     * Each finite bound of the constraints, as a row in the solver's coordinates and its slack at the start.
     *
     * @param weights those of their barriers. Each is that of the data on its lightest coefficient, which a heavier
     *     barrier would push aside.
     */
    private record Inequalities(SparseRow[] rows, double[] slack, double[] weights, int size)
            implements InteriorPoint.Matrix {
        static Inequalities of(
                Estimate start, BendCoordinates coordinates, int size, double unit, double[] columnWeights) {
            DoubleStream.Builder weights = DoubleStream.builder();
            List<SparseRow> rows = new ArrayList<>();
            DoubleStream.Builder slacks = DoubleStream.builder();
            for (Restriction restriction : start.bounds().restrictions()) {
                SparseRow row = coordinates.of(restriction.row());
                double length = Vectors.largest(row.value());
                double value = restriction.row().dot(start.beta());
                double rounding = ON_BOUND * restriction.row().absoluteDot(start.beta());
                double lightest = Arrays.stream(
                                Vectors.select(columnWeights, restriction.row().index()))
                        .filter(weight -> weight > 0)
                        .reduce(1, Math::min);
                for (int side : new int[] {1, -1}) {
                    double slack = side > 0 ? value - restriction.lower() : restriction.upper() - value;
                    if (Double.isFinite(slack) && row.size() > 0) {
                        rows.add(row.times(side / length));
                        weights.add(lightest);
                        slacks.add(restriction.isEquality() || slack <= rounding ? 0 : slack / length / unit);
                    }
                }
            }
            return new Inequalities(
                    rows.toArray(SparseRow[]::new),
                    slacks.build().toArray(),
                    weights.build().toArray(),
                    size);
        }

        @Override
        public double[] times(double[] x) {
            return Vectors.of(rows.length, i -> rows[i].dot(x));
        }

        @Override
        public double[] transposedTimes(double[] v) {
            return SparseRow.combine(v, rows, size);
        }

        @Override
        public double[][] gram(double[] curvatures) {
            double[][] gram = new double[size][size];
            for (int i = 0; i < rows.length; i++) {
                addSquare(gram, curvatures[i], rows[i]);
            }
            return gram;
        }
    }
}
