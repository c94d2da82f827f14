package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Course;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model's linear predictor, or one of its terms.
 *
 * @param first where its columns begin among the model's
 */
public record ModelEffect(Predictor predictor, int first, double[] beta, double[] centre) implements Effect {
    /** A course has this many points between two knots, so that a limit turns at most once between two points. */
    private static final int PARTS = 4;

    @Override
    public String label() {
        return predictor.terms().get(0).label();
    }

    @Override
    public Claim claim() {
        return predictor.terms().get(0).claim();
    }

    @Override
    public boolean isUnsmoothed() {
        return predictor.terms().stream().anyMatch(TermSpec::isUnsmoothed);
    }

    @Override
    public List<String> columns() {
        return predictor.columns();
    }

    @Override
    public Frame select(Frame frame) {
        return predictor.select(frame);
    }

    @Override
    public Covariance part(Covariance whole) {
        return whole.part(first, beta.length);
    }

    @Override
    public SparseRow[] rows(Frame block) {
        SparseDesign design = predictor.design(block);
        return IntStream.range(0, block.size()).mapToObj(design::row).toArray(SparseRow[]::new);
    }

    @Override
    public List<Course> monotoneCourses() {
        List<Course> courses = new ArrayList<>();
        for (int t = 0; t < predictor.terms().size(); t++) {
            Shape shape = predictor.terms().get(t).curveShape();
            int direction = shape == null ? 0 : shape.direction();
            Basis basis = predictor.bases().get(t);
            int from = predictor.first(t);
            int end = from + basis.size();
            if (direction != 0 && basis instanceof CurveBasis curve) {
                double[] grid = curve.grid(PARTS);
                courses.add(new Course(
                        from,
                        end,
                        direction,
                        Arrays.stream(grid)
                                .mapToObj(x -> curve.at(new double[] {x}, -1).shifted(from))
                                .toArray(SparseRow[]::new),
                        block -> Arrays.stream(curve.variable().evaluate(block))
                                .mapToInt(x -> x < grid[0] ? -1 : Vectors.floorIndex(grid, x))
                                .toArray()));
            } else if (direction != 0 && basis.factors().size() == 1) {
                courses.add(new Course(
                        from,
                        end,
                        direction,
                        IntStream.range(from, end).mapToObj(SparseRow::unit).toArray(SparseRow[]::new),
                        basis.factors().get(0)::find));
            }
        }
        return courses;
    }

    @Override
    public SparseRow[] continuations(Frame block) {
        SparseRow[] rows = new SparseRow[block.size()];
        Arrays.fill(rows, SparseRow.of(new double[0]));
        for (int t = 0; t < predictor.terms().size(); t++) {
            Basis basis = predictor.bases().get(t);
            List<CurveBasis> margins = basis.margins();
            double[][] x =
                    Matrices.of(margins.size(), m -> margins.get(m).variable().evaluate(block));
            for (int m = 0; m < x.length; m++) {
                for (int i = 0; i < rows.length && margins.get(m).beyond() == Extrapolation.CONSTANT; i++) {
                    int row = i;
                    double excess = x[m][i] - margins.get(m).nearest(x[m][i]);
                    if (excess != 0) {
                        double[] edge = Vectors.of(x.length, k -> margins.get(k).nearest(x[k][row]));
                        rows[i] = rows[i].plus(excess, basis.at(edge, m).shifted(predictor.first(t)), 0);
                    }
                }
            }
        }
        return rows;
    }

    @Override
    public long beyondData(Frame frame) {
        double[] outside = map(frame, block -> {
            double[] flags = new double[block.size()];
            predictor.bases().stream()
                    .flatMap(basis -> basis.margins().stream())
                    .forEach(margin -> {
                        double[] x = margin.variable().evaluate(block);
                        Arrays.setAll(flags, i -> margin.nearest(x[i]) != x[i] ? 1 : flags[i]);
                    });
            return flags;
        });
        return Arrays.stream(outside).filter(flag -> flag == 1).count();
    }

    @Override
    public List<String> jumps(Covariance covariance) {
        List<String> places = new ArrayList<>();
        for (int t = 0; t < predictor.terms().size(); t++) {
            TermSpec term = predictor.terms().get(t);
            if (predictor.bases().get(t) instanceof CurveBasis curve && !term.isUnsmoothed()) {
                int[] own = IntStream.range(predictor.first(t), predictor.first(t + 1))
                        .toArray();
                Jumps.find(curve, Vectors.select(beta, own), covariance.part(own[0], own.length))
                        .ifPresent(x -> places.add(term.label() + " near " + Spelling.rounded(x, 3)));
            }
        }
        return places;
    }

    /** Returns its mean over the fitted rows before centring, or 0 if it is not centred. */
    public double mean() {
        return Vectors.dot(centre, beta);
    }

    @Override
    public double[] values(Frame frame) {
        double[] values = predictor.evaluate(frame, beta);
        double mean = mean();
        Arrays.setAll(values, i -> values[i] - mean);
        return values;
    }

    @Override
    public double[] map(Frame frame, Function<Frame, double[]> function) {
        return predictor.map(frame, function);
    }

    @Override
    public Optional<Column.Labels> levels(String column, Frame rows) {
        return predictor.bases().stream()
                .flatMap(basis -> basis.factors().stream())
                .filter(levels -> levels.variable().columns().anyMatch(column::equals))
                .findFirst()
                .map(levels -> new Column.Labels(levels.find(rows), levels.labels(), null));
    }
}
