package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Resolver;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.isotonic.internal.Sample;
import org.shapefit.splines.internal.DistinctValues;
import org.shapefit.splines.internal.Knots;

/**
 * Joins an unsmoothed term's infinite values to their neighbours. Its values are otherwise joined by straight lines in
 * η, but a line from a group with no events, whose η is −25 only because the steps stopped there, would predict almost
 * nothing right up to the next dose. There the curve gets more knots, on a line between the two means.
 */
final class MeanInterpolation {
    /** Where the knots go, in shares of the way from either end: closer near an end, where η changes fastest. */
    private static final double[] SHARES = {1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 8, 1.0 / 4, 3.0 / 8};

    private final Estimate estimate;
    private final Design design;
    private final double[] means;
    private final List<Basis> bases;

    /** For each of the model's basis columns, its coefficient as a combination of the design's. */
    private final List<SparseRow> columns = new ArrayList<>();

    MeanInterpolation(ModelSpec spec, Estimate estimate, Separation separation) {
        this.estimate = estimate;
        design = estimate.design();
        means = separation.finite().means();
        Predictor predictor = new RandomEffects(estimate).predictor();
        bases = new ArrayList<>(predictor.bases());
        for (int t = 0; t < bases.size(); t++) {
            BitSet lost = separation.lost(design, t);
            if (!lost.isEmpty()
                    && predictor.terms().get(t) instanceof CurveSpec term
                    && term.isUnsmoothed()
                    && bases.get(t) instanceof CurveBasis curve) {
                double[] constrained = Resolver.points(predictor.terms(), t, spec.constraints());
                bases.set(
                        t,
                        withKnots(t, curve, Objects.requireNonNull(term.shape()).curvature(), lost, constrained));
            } else {
                IntStream.range(predictor.first(t), predictor.first(t + 1))
                        .mapToObj(SparseRow::unit)
                        .forEach(columns::add);
            }
        }
    }

    /** An interval in which the user constrains a point stays as it was fitted. */
    private CurveBasis withKnots(int term, CurveBasis curve, int curvature, BitSet lost, double[] constrained) {
        int first = design.predictor().first(term);
        double[] x = curve.space().breaks();
        double[] own = Arrays.copyOfRange(estimate.beta(), first, first + x.length);

        double others =
                Vectors.dot(means, estimate.beta()) - Vectors.dot(means, estimate.beta(), first, first + x.length);
        double[] eta = Vectors.of(x.length, k -> own[k] + others);
        DoubleStream.Builder knots = DoubleStream.builder();
        for (int k = 0; k < x.length; k++) {
            knots.add(x[k]);
            columns.add(SparseRow.unit(first + k));
            int left = k;
            if (k + 1 < x.length
                    && (lost.get(k) != lost.get(k + 1) || (lost.get(k) && eta[k] * eta[k + 1] < 0))
                    && eta[k] != eta[k + 1]
                    && Arrays.stream(constrained).noneMatch(point -> point > x[left] && point < x[left + 1])) {
                double[] at = inside(x[k], x[k + 1]);
                double[] values = values(x, eta, k, at, curvature);
                for (int j = 1; j < at.length - 1; j++) {
                    double share = Math.max(0, Math.min(1, (values[j] - eta[k]) / (eta[k + 1] - eta[k])));
                    knots.add(at[j]);
                    columns.add(new SparseRow(new int[] {first + k, first + k + 1}, new double[] {1 - share, share}));
                }
            }
        }
        return new CurveBasis(
                curve.variable(),
                Knots.polygon(DistinctValues.of(knots.build().toArray())).splines(),
                curve.beyond());
    }

    /** Returns the new knots, between the two ends. */
    private static double[] inside(double from, double to) {
        DoubleStream inner = Arrays.stream(SHARES)
                .flatMap(share -> DoubleStream.of(from + share * (to - from), to - share * (to - from)));
        return Sample.distinct(Vectors.concat(new double[] {from, from / 2 + to / 2, to}, inner.toArray()));
    }

    /** Returns η at the knots of interval k, moved as little as keeps any curvature. */
    private double[] values(double[] x, double[] eta, int k, double[] at, int curvature) {
        Law law = estimate.law();
        double[] values = Vectors.of(at.length, j -> {
            double share = (at[j] - x[k]) / (x[k + 1] - x[k]);
            return j == 0 ? eta[k] : j == at.length - 1 ? eta[k + 1] : law.between(eta[k], eta[k + 1], share);
        });
        if (curvature == 0) {
            return values;
        }
        // A convex curve lies above the lines of its neighbouring intervals, and below its own chords.
        double[] convex = Vectors.scaled(curvature, values);
        for (int side : new int[] {k - 1, k + 1}) {
            for (int j = 1; side >= 0 && side + 1 < x.length && j < at.length - 1; j++) {
                convex[j] =
                        Math.max(convex[j], curvature * chord(x[side], eta[side], x[side + 1], eta[side + 1], at[j]));
            }
        }
        return Vectors.of(at.length, j -> {
            double least = convex[j];
            for (int a = 0; a < j; a++) {
                for (int b = j + 1; b < at.length; b++) {
                    least = Math.min(least, chord(at[a], convex[a], at[b], convex[b], at[j]));
                }
            }
            return curvature * least;
        });
    }

    private static double chord(double x0, double y0, double x1, double y1, double x) {
        return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
    }

    /**
     * Returns the model with the new knots. No row lies at one, so their columns have mean zero. Their values are
     * finite.
     */
    FittedModel applyTo(FittedModel model) {
        if (columns.size() == model.beta().length) {
            return model;
        }
        SparseRow[] rows = columns.toArray(SparseRow[]::new);
        Unbounded unbounded = model.unbounded();

        return new FittedModel(
                model.formula(),
                model.law(),
                model.predictor().withBases(bases),
                Vectors.of(rows.length, j -> rows[j].dot(model.beta())),
                atOldKnots(model.columnMeans()),
                unbounded.isEmpty() ? unbounded : new Unbounded(atOldKnots(unbounded.direction()), unbounded.centres()),
                model.averages(),
                model.coefficients(),
                model.dispersion(),
                new Lazy<>(() -> Optional.ofNullable(model.uncertainty())
                        .map(given -> given.combined(rows, onModel(given.constraints())))),
                model.unseen(),
                model.recorded());
    }

    private double[] atOldKnots(double[] values) {
        return Vectors.of(
                columns.size(), j -> columns.get(j).size() == 1 ? columns.get(j).dot(values) : 0);
    }

    /** Returns constraints on the design's columns as ones on the model's, with those that tie each new knot. */
    private List<Restriction> onModel(List<Restriction> constraints) {
        int[] places = Vectors.which(columns.size(), j -> columns.get(j).size() == 1);
        UnaryOperator<SparseRow> moved = row ->
                new SparseRow(Arrays.stream(row.index()).map(j -> places[j]).toArray(), row.value());
        List<Restriction> all = new ArrayList<>();
        constraints.forEach(own -> all.add(Restriction.of(moved.apply(own.row()), own.lower(), own.upper(), "")));
        for (int j : Vectors.which(
                columns.size(), k -> !constraints.isEmpty() && columns.get(k).size() > 1)) {
            all.add(Restriction.of(moved.apply(columns.get(j)).plus(-1, SparseRow.unit(j), 0), 0, 0, ""));
        }
        return all;
    }

    /** Returns a row on the model's columns as one on the design's. */
    SparseRow onDesign(SparseRow row) {
        return SparseRow.of(SparseRow.combine(
                row.dense(columns.size()),
                columns.toArray(SparseRow[]::new),
                design.predictor().size()));
    }
}
