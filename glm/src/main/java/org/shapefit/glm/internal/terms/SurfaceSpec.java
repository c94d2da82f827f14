package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.TensorBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.DistinctValues;
import org.shapefit.splines.internal.TensorProduct;

/**
 * A tensor-product spline in several variables.
 *
 * @param function {@code smooth}; a shape, which holds along every variable; or {@code monotone} or {@code surface},
 *     whose option gives each variable's own
 */
public record SurfaceSpec(String function, List<Expression> variables, TermOptions options) implements OptionSpec {
    /** The default basis size of each margin, by the number of variables. */
    private static final int[] DEFAULT_SIZES = {0, 20, 8, 5, 4};

    /** A code at each end. A gap multiplies a surface's coefficients, so more are not looked for. */
    private static final int MOST_GAPS = 2;

    /** The functions a variable in a test: a quadratic, the least that can bend. */
    private static final int TESTED_SIZE = 3;

    /** Checks the number of variables. */
    public SurfaceSpec {
        Checks.require(
                variables.size() > 1
                        && variables.size() < DEFAULT_SIZES.length
                        && Set.copyOf(variables).size() == variables.size(),
                "a surface takes from 2 to 4 different variables; for one, write a curve such as increasing(x) or decreasing(x)");
    }

    /** Returns the option that lists the shapes, if there is one. */
    private Optional<String> listing() {
        return Optional.ofNullable(
                Map.of("monotone", "directions", "surface", "shapes").get(function));
    }

    @Override
    public List<String> optionNames() {
        return Lists.concat(listing().stream().toList(), List.of("k", "knots", "degree", "lambda"));
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new SurfaceSpec(function, variables, changed);
    }

    @Override
    public Claim claim() {
        StringJoiner shaped = new StringJoiner(" and ");
        StringJoiner tight = new StringJoiner(" and ");
        for (int m = 0; m < variables.size(); m++) {
            Shape along = shape(m);
            if (along != null) {
                String in = " in " + variables.get(m).label();
                shaped.add(along.toString().replace("_", " and ") + in);
                tight.add((along.direction() == 0 ? "straight" : "flat") + in);
            }
        }
        return shaped.length() == 0
                ? OptionSpec.super.claim()
                : function.equals("surface")
                        ? effectIs(shaped.toString(), tight.toString())
                        : effectIs(function, "flat");
    }

    @Override
    public TermSpec unpenalised(Rows rows, Size size) {
        double each = Math.floor(Math.pow(size.functions() + 0.5, 1.0 / variables.size()));
        return new SplineOptions(this).unpenalised(Math.max(TESTED_SIZE, each), TESTED_SIZE - 1);
    }

    @Override
    public Map<Expression, Shape> shapes() {
        Map<Expression, Shape> shapes = new LinkedHashMap<>();
        IntStream.range(0, variables.size())
                .forEach(m -> shapes.computeIfAbsent(variables.get(m), variable -> shape(m)));
        return shapes;
    }

    private @Nullable Shape shape(int margin) {
        if (listing().isEmpty()) {
            return function.equals("smooth") ? null : Shape.parse(function);
        }
        String option = listing().get();
        List<String> shapes = options.labels(option);
        Checks.require(
                shapes.size() == variables.size(),
                "give one " + option.substring(0, option.length() - 1) + " for each variable, as in " + option
                        + "=['increasing', 'decreasing']");
        return shapes.get(margin).equals(TermOptions.NO_SHAPE) ? null : Shape.parse(shapes.get(margin));
    }

    private @Nullable List<?> knots(int margin) {
        if (!(options.values().get("knots") instanceof List<?> lists)) {
            return null;
        }
        Checks.require(
                lists.isEmpty() || (lists.size() == variables.size() && lists.get(0) instanceof List),
                "give one list of knots for each variable, as in knots=[[1, 2], []]");
        return lists.isEmpty() ? lists : (List<?>) lists.get(margin);
    }

    @Override
    public BuiltTerm build(TermContext context) {
        SplineOptions spline = new SplineOptions(this);
        List<CurveSpace> spaces = new ArrayList<>();
        List<CurveBasis> margins = new ArrayList<>();
        for (int m = 0; m < variables.size(); m++) {
            Expression variable = variables.get(m);
            DistinctValues x = context.rows().distinct(variable);
            Checks.require(
                    x.count() > 1,
                    Spelling.quote(variable.label()) + " is constant, so there is no surface; leave it out");
            spaces.add(spline.space(variable, x, knots(m), DEFAULT_SIZES[variables.size()], MOST_GAPS, context));
            margins.add(new CurveBasis(variable, spaces.get(m).splines(), beyond(m, context)));
        }
        spline.checkSize(
                spaces.stream().mapToDouble(space -> space.untied().length).reduce(1, (a, b) -> a * b), true);
        spline.checkSize(margins.stream().mapToDouble(Basis::size).reduce(1, (a, b) -> a * b), false);
        TensorProduct product = new TensorProduct(spaces);
        List<Restriction> restrictions = new ArrayList<>();
        for (int m = 0; m < variables.size(); m++) {
            Shape along = shape(m);
            String text =
                    label() + " is held by its shape in " + variables.get(m).label() + " in places";
            for (SparseRow row : along == null ? new SparseRow[0] : product.conditions(m, along)) {
                restrictions.add(Restriction.nonNegative(row, text));
            }
        }
        TensorBasis basis = new TensorBasis(List.copyOf(margins));
        Block block = Block.ofSpline(
                product.untied(), product.directions(), product::roughness, spline.lambda(), restrictions);
        return BuiltTerm.spline(this, basis, basis.size(), context, block);
    }

    /** Along its tangent in one variable, a surface could lose its shape in another, so a free variable then stops. */
    private Extrapolation beyond(int margin, TermContext context) {
        Shape own = shape(margin);
        return context.beyond(own == null && !shapes().isEmpty() ? Shape.INCREASING : own);
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new SurfaceSpec(function, Lists.map(variables, variable -> variable.map(change)), options);
    }
}
