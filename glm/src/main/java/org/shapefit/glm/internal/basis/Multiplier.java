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
        double[] product = origins.length == 0 ? Vectors.filled(block.size(), 1) : fromOrigin(0, block);
        for (int k = 1; k < origins.length; k++) {
            product = Vectors.product(product, fromOrigin(k, block));
        }
        double[] values = new double[product.length];
        double inverse = 1 / scale;
        for (int row = 0; row < values.length; row++) {
            values[row] = (product[row] - centre) * inverse;
        }
        return values;
    }

    private double[] fromOrigin(int k, Frame block) {
        double[] values = numbers.get(k).evaluate(block);
        return origins[k] == 0 ? values : Vectors.map(values, value -> value - origins[k]);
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
    public List<Run> runs(Frame block) {
        return List.of(Run.column(0, values(block)));
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return arithmetic.times(this, coefficient.apply(0));
    }
}
