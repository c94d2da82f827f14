package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;

/**
 * A product of numbers, standardised, in the column of the row's cell of some factors (the first varying fastest). With
 * neither numbers nor factors it is the intercept.
 */
public record ProductBasis(List<Expression> numbers, List<Levels> factors, double centre, double scale)
        implements Basis {
    /** The basis of the intercept. */
    public static final ProductBasis CONSTANT = new ProductBasis(List.of(), List.of(), 0, 1);

    @Override
    public int size() {
        return factors.stream().mapToInt(Levels::size).reduce(1, Math::multiplyExact);
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(numbers.stream(), factors.stream().map(Levels::variable))
                .toList();
    }

    static double[] product(List<Expression> numbers, Frame block) {
        return numbers.stream()
                .map(number -> number.evaluate(block))
                .reduce(Vectors.filled(block.size(), 1), Vectors::product);
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        double[] product = product(numbers, block);
        int[] cells = new int[block.size()];
        int stride = 1;
        for (Levels factor : factors) {
            int[] codes = factor.codes(block);
            for (int row = 0; row < cells.length; row++) {
                cells[row] += stride * codes[row];
            }
            stride *= factor.size();
        }
        double inverse = 1 / scale;
        for (int row = 0, at = slot; row < cells.length; row++, at += design.width()) {
            design.columns()[at] = first + cells[row];
            design.values()[at] = (product[row] - centre) * inverse;
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        double product = IntStream.range(0, numbers.size())
                .filter(k -> k != derivative)
                .mapToDouble(k -> point[k])
                .reduce(1, (a, b) -> a * b);
        return new SparseRow(
                new int[1],
                new double[] {(derivative < 0 ? product - centre : numbers.isEmpty() ? 0 : product) / scale});
    }
}
