package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;

/**
 * Cross products in one dense matrix.
 *
 * @param gram during a pass, only its upper triangle; empty if the score alone is wanted
 * @param loadings if the sums are not on the basis columns: for each column, its part in each of the directions that
 *     they are on
 */
public record DenseProducts(double[][] gram, double[] score, double @Nullable [][] loadings) implements CrossProducts {
    /** Starts empty sums on this many basis columns. */
    public DenseProducts(int size) {
        this(new double[size][size], new double[size], null);
    }

    /** Starts the sums of a pass that takes X'WX from elsewhere. */
    static DenseProducts scoreAlone(int size) {
        return new DenseProducts(new double[0][], new double[size], null);
    }

    @Override
    public void add(SparseDesign design, double[] weights, double[] scores) {
        if (loadings == null) {
            if (gram.length > 0) {
                design.addProducts(weights, gram);
            }
            design.addTransposed(scores, score);
        } else {
            IntStream.range(0, weights.length).forEach(i -> addRow(design.row(i), weights[i], scores[i]));
        }
    }

    @Override
    public void addRow(SparseRow given, double weight, double rowScore) {
        double[][] columns = loadings;
        SparseRow row = columns == null
                ? given
                : SparseRow.of(Matrices.combine(
                        given.value(), Matrices.of(given.size(), k -> columns[given.index()[k]]), score.length));
        row.addTo(score, rowScore);
        for (int k = 0; k < row.size() && gram.length > 0; k++) {
            row.addTo(gram[row.index()[k]], weight * row.value()[k]);
        }
    }

    @Override
    public void add(CrossProducts other) {
        DenseProducts second = (DenseProducts) other;
        for (int i = 0; i < gram.length; i++) {
            Vectors.addScaled(gram[i], 1, second.gram[i], i, score.length);
        }
        Vectors.addScaled(score, 1, second.score);
    }

    @Override
    public double[] finish() {
        Matrices.mirror(gram);
        return score;
    }

    @Override
    public double[] times(double[] x) {
        return Matrices.times(gram, x);
    }

    @Override
    public double[] diagonal() {
        return Matrices.diagonal(gram);
    }

    @Override
    public Compressed sparse() {
        return Compressed.of(Arrays.stream(gram).map(SparseRow::of).toArray(SparseRow[]::new), score.length);
    }

    @Override
    public CrossProducts plus(int[] columns, double[][] block) {
        double[][] sum = Matrices.copy(gram);
        IntStream.range(0, columns.length).forEach(j -> new SparseRow(columns, block[j]).addTo(sum[columns[j]], 1));
        return new DenseProducts(sum, score, loadings);
    }
}
