package org.shapefit.glm.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * One column of R's {@code poly}, or its {@code scale}: a polynomial of a family that is orthogonal over the fitted
 * rows, by Forsythe's (1957) recurrence.
 *
 * @param degree the family's highest; 0 for {@code scale}, which is the first column over the root of n − 1
 * @param column this one's degree
 * @param fitted for each degree in turn, the centre of its recurrence and the factor by which its length grows, and
 *     last the value of the constant; empty until it has met the rows
 */
public record Polynomial(Expression argument, int degree, int column, List<Double> fitted) implements Expression {
    /** Beyond this a polynomial is wild between the data, and a spline serves better. */
    public static final int MOST_DEGREE = 20;

    /** Returns {@code scale} of an expression. */
    public static Polynomial scale(Expression argument) {
        return new Polynomial(argument, 0, 1, List.of());
    }

    /** Returns another column of the same family. */
    public Polynomial withColumn(int other) {
        return new Polynomial(argument, degree, other, fitted);
    }

    /** Returns it with other constants. */
    public Polynomial withFitted(List<Double> constants) {
        return new Polynomial(argument, degree, column, List.copyOf(constants));
    }

    /** Returns it with the constants that some rows give, with any column of counts. As in R, weights do not matter. */
    public Polynomial fit(Rows rows, @Nullable String counts) {
        int highest = Math.max(1, degree);
        long distinct = Gaps.distinct(argument, rows).count();
        Checks.require(
                distinct > highest,
                family() + " needs more than " + Spelling.count(highest, "distinct value") + ", but has " + distinct);
        Moments moments = Gaps.moments(argument, rows, counts);
        double count = (double) moments.count();
        double width = moments.greatest() - moments.least();
        List<Double> constants = new ArrayList<>(List.of(moments.mean(), width));
        for (int k = 1; k <= highest; k++) {
            // With the width in place of its last factor, the polynomial is of moderate size whatever the units.
            Polynomial rough = new Polynomial(argument, k, k, Lists.concat(constants, List.of(1.0)));
            double[] sums = rows.aggregate(Pass.sums(2, (into, all) -> {
                Frame block = Gaps.present(argument, all);
                double[] p = rough.compute(block);
                double[] x = argument.compute(block);
                double[] copies = block.numbersOrOnes(counts);
                for (int i = 0; i < p.length; i++) {
                    into[0] += copies[i] * p[i] * p[i];
                    into[1] += copies[i] * p[i] * p[i] * (x[i] - moments.mean());
                }
            }));
            constants.set(2 * k - 1, width * Math.sqrt(sums[0] / count));
            if (k < highest) {
                constants.addAll(List.of(moments.mean() + sums[1] / sums[0], width));
            }
        }
        constants.add(degree == 0 ? Math.sqrt((count - 1) / count) : 1 / Math.sqrt(count));
        return withFitted(constants);
    }

    /** Returns the value of the family's constant, which is the root mean square of each column. */
    public double constant() {
        return fitted.get(fitted.size() - 1);
    }

    /** Returns the value at a value of the argument, or the slope there. */
    public double at(double x, boolean slope) {
        if (fitted.isEmpty()) {
            return slope ? 1 : x;
        }
        double[] before = {0, 0};
        double[] present = {constant(), 0};
        for (int k = 0; k < column; k++) {
            double shifted = x - fitted.get(2 * k);
            double back = k == 0 ? 0 : fitted.get(2 * k - 1);
            double factor = fitted.get(2 * k + 1);
            double[] next = {
                (shifted * present[0] - back * before[0]) / factor,
                (present[0] + shifted * present[1] - back * before[1]) / factor
            };
            before = present;
            present = next;
        }
        return present[slope ? 1 : 0];
    }

    /** Returns its coefficients in the powers of (x − c)/s, where c and s are the first two {@link #fitted}. */
    public double[] powers() {
        double[] before = new double[column + 1];
        double[] present = Vectors.scaled(constant(), Vectors.unit(column + 1, 0));
        for (int k = 0; k < column; k++) {
            double[] next = Vectors.step(
                    Vectors.scaled(fitted.get(0) - fitted.get(2 * k), present),
                    k == 0 ? 0 : -fitted.get(2 * k - 1),
                    before);
            for (int power = 0; power < column; power++) {
                next[power + 1] += fitted.get(1) * present[power];
            }
            before = present;
            present = Vectors.scaled(1 / fitted.get(2 * k + 1), next);
        }
        return present;
    }

    @Override
    public double[] compute(Frame frame) {
        return Vectors.map(argument.compute(frame), x -> at(x, false));
    }

    @Override
    public List<Expression> operands() {
        return List.of(argument);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Polynomial(argument.map(change), degree, column, fitted));
    }

    /** Returns the call that gives the whole family. */
    public String family() {
        String constants = fitted.isEmpty()
                ? ""
                : fitted.stream().map(Spelling::exact).collect(Collectors.joining(", ", ", fitted=[", "]"));
        return (degree == 0 ? "scale(" + argument : "poly(" + argument + ", " + degree) + constants + ")";
    }

    @Override
    public String toString() {
        return family() + (degree == 0 ? "" : String.valueOf(column));
    }
}
