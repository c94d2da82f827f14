package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;

/** One column: a product of numbers, each less its origin, and then less a centre and over a scale. */
public record Multiplier(List<Expression> numbers, double[] origins, double centre, double scale) implements Columns {
    /** Returns one number over a scale. */
    public static Multiplier of(Expression number, double scale) {
        return new Multiplier(List.of(number), new double[1], 0, scale);
    }

    /** Returns its value in each complete row. */
    public double[] values(Frame block) {
        double[] product = Vectors.filled(block.size(), 1);
        for (int k = 0; k < origins.length; k++) {
            double[] values = numbers.get(k).evaluate(block);
            for (int row = 0; row < product.length; row++) {
                product[row] *= values[row] - origins[k];
            }
        }
        double inverse = 1 / scale;
        for (int row = 0; row < product.length; row++) {
            product[row] = (product[row] - centre) * inverse;
        }
        return product;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        double[] values = values(block);
        for (int row = 0, at = slot; row < values.length; row++, at += design.width()) {
            design.columns()[at] = first;
            design.values()[at] = values[row];
        }
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return arithmetic.times(this, coefficient.apply(0));
    }
}
