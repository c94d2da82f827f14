package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Polynomial;

/**
 * A basis's columns at given values of its variables, none of which is a factor.
 *
 * @param derivative the position of the variable in which they are differentiated, or −1
 */
record PointValues(List<Expression> variables, double[] point, int derivative) implements Arithmetic<SparseRow> {
    /** The parts are on different columns, in rising order. */
    @Override
    public SparseRow sum(List<SparseRow> parts) {
        return new SparseRow(
                parts.stream().flatMapToInt(part -> Arrays.stream(part.index())).toArray(),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.value()))
                        .toArray());
    }

    @Override
    public SparseRow times(Multiplier number, SparseRow value) {
        double product = 1;
        double centre = number.centre();
        for (int k = 0; k < number.origins().length; k++) {
            Expression own = number.numbers().get(k);
            Polynomial polynomial = !variables.contains(own) && own instanceof Polynomial of ? of : null;
            int at = variables.indexOf(polynomial == null ? own : polynomial.argument());
            boolean slope = at == derivative;
            double x = polynomial != null ? polynomial.at(point[at], slope) : slope ? 1 : point[at];
            product *= slope ? x : x - number.origins()[k];
            centre = slope ? 0 : centre;
        }
        return value.times((product - centre) / number.scale());
    }

    @Override
    public SparseRow spline(CurveBasis curve, IntFunction<SparseRow> coefficient) {
        int at = variables.indexOf(curve.variable());
        double[] values = new double[curve.width()];
        int first = at == derivative ? curve.derivative(point[at], 1, values, 0) : curve.evaluate(point[at], values, 0);
        return sum(Lists.of(values.length, k -> coefficient.apply(first + k).times(values[k])));
    }

    @Override
    public SparseRow byLevel(Levels factor, IntFunction<SparseRow> value) {
        throw new IllegalArgumentException("a term with a factor is no curve; use values(Table)");
    }

    @Override
    public SparseRow byGroup(Groups groups, IntFunction<SparseRow> value) {
        throw new IllegalArgumentException("a random effect is no curve; see randomEffects");
    }
}
