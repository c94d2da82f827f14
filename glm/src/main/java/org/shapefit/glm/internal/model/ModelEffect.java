package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model's linear predictor, or one of its terms.
 *
 * @param first where its columns begin among the model's
 */
public record ModelEffect(Predictor predictor, int first, double[] beta, double[] centre) implements Effect {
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
    public double[][] part(double[][] matrix) {
        return Matrices.select(
                matrix, IntStream.range(first, first + beta.length).toArray());
    }

    @Override
    public SparseRow[] rows(Frame block) {
        SparseDesign design = predictor.design(block);
        return IntStream.range(0, block.size()).mapToObj(design::row).toArray(SparseRow[]::new);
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
