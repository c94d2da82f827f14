package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.splines.internal.DistinctValues;
import org.shapefit.splines.internal.Periodic;
import org.shapefit.splines.internal.SplineSpace;

/** A periodic spline: the curves on one period whose values and derivatives agree at its two ends. */
public record CyclicSpec(Expression variable, TermOptions options) implements OptionSpec {
    private static final int DEFAULT_SIZE = 20;
    private static final int DEFAULT_DEGREE = 3;

    /** A value of the variable, taken modulo the period. */
    private record Phase(Expression variable, double from, double to) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            return Vectors.map(variable.evaluate(frame), x -> Periodic.phase(x, from, to));
        }

        @Override
        public Stream<String> columns() {
            return variable.columns();
        }
    }

    @Override
    public String function() {
        return "cyclic";
    }

    @Override
    public List<Expression> variables() {
        return List.of(variable);
    }

    @Override
    public List<String> optionNames() {
        return List.of("period", "k", "knots", "degree", "lambda");
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new CyclicSpec(variable, changed);
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new CyclicSpec(variable.map(change), options);
    }

    private DistinctValues phases(Rows rows) {
        Checks.require(options.has("period"), "give the period, as in period=[0, 24]");
        double[] period = options.numbers("period");
        return rows.distinct(new Phase(variable, period[0], period[1]));
    }

    @Override
    public TermSpec unpenalised(Rows rows, Size size) {
        return new SplineOptions(this)
                .unpenalised(
                        (double) Math.min(
                                Math.max(3, size.functions()), phases(rows).count()),
                        DEFAULT_DEGREE);
    }

    @Override
    public Sizing sizing() {
        return new SplineOptions(this).sizing();
    }

    @Override
    public BuiltTerm build(TermContext context) {
        DistinctValues x = phases(context.rows());
        Checks.require(
                x.count() > 1,
                Spelling.quote(variable.label())
                        + " has one value modulo the period, so there is no curve; check the period");
        double[] period = options.numbers("period");
        DistinctValues given = context.rows().distinct(variable);
        if (given.count() == period[1] - period[0] + 1
                && Arrays.equals(given.at(new long[] {0, given.count() - 1}), period)) {
            context.warn(label()
                    + " has rows at both ends of its period, which are the same point of the cycle. If they are not, as January and December are not, use period=["
                    + Spelling.exact(period[0]) + ", " + Spelling.exact(period[1] + 1) + "].");
        }
        double[] knots = knots(x, period, context);
        int degree = (int) options.number("degree", Math.min(DEFAULT_DEGREE, Math.max(1, knots.length)));
        Checks.require(
                knots.length >= degree,
                "degree " + degree + " needs at least " + Spelling.count(degree, "knot") + " inside the period, or k="
                        + (degree + 1));
        SplineOptions spline = new SplineOptions(this);
        spline.checkSize(knots.length + 1.0, true);
        Periodic curves = new Periodic(SplineSpace.of(period[0], knots, period[1], degree));
        Basis basis = new CurveBasis(variable, curves.splines(), Extrapolation.MISSING, true);
        int[] free = IntStream.rangeClosed(0, knots.length).toArray();
        Block block = Block.ofSpline(free, curves.directions(), curves::roughness, spline.lambda(), List.of());
        return BuiltTerm.spline(this, basis, free.length, context, block);
    }

    /** There is one function for each interval. */
    private double[] knots(DistinctValues x, double[] period, TermContext context) {
        if (options.values().get("knots") instanceof List<?> given) {
            Checks.require(
                    given.stream().allMatch(knot -> knot instanceof Double), "knots must be one list of numbers");
            return options.numbers("knots");
        }
        double asked = options.has("knots") ? (double) x.count() : options.number("k", DEFAULT_SIZE);
        if (asked > (double) x.count() && options.has("k")) {
            context.warn(
                    label() + " has only " + x.count() + " distinct values, so its basis is cut to as many functions.");
        }
        double size = Math.min(asked, (double) x.count());
        new SplineOptions(this).checkSize(size, true);
        double[] breaks = x.extendedTo(period).quantiles((int) size + 1);
        return Arrays.stream(breaks)
                .filter(knot -> knot > period[0] && knot < period[1])
                .distinct()
                .toArray();
    }
}
