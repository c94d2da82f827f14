package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.SplineSpace;
import org.shapefit.splines.internal.TensorProduct;

/** A tensor-product spline in several variables: increasing, decreasing, monotone (with directions), or smooth. */
public record SurfaceSpec(String function, List<Expression> variables, TermOptions options) implements OptionSpec {
    /** The default basis size of each margin, by the number of variables. */
    private static final int[] DEFAULT_SIZES = {0, 20, 8, 5, 4};

    /** Checks the number of variables. */
    public SurfaceSpec {
        Checks.require(
                variables.size() > 1
                        && variables.size() < DEFAULT_SIZES.length
                        && Set.copyOf(variables).size() == variables.size(),
                "a surface takes from 2 to 4 different variables");
    }

    @Override
    public List<Expression> factors() {
        return List.of();
    }

    @Override
    public List<String> optionNames() {
        return function.equals("monotone")
                ? List.of("directions", "k", "knots", "degree", "lambda")
                : List.of("k", "knots", "degree", "lambda");
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new SurfaceSpec(function, variables, changed);
    }

    private @Nullable Shape shape(int margin) {
        if (function.equals("monotone")) {
            Checks.require(
                    options.labels("directions").size() == variables.size(),
                    "give one direction for each variable, as in directions=['increasing', 'decreasing']");
        }
        return function.equals("smooth")
                ? null
                : Shape.parse(
                        function.equals("monotone")
                                ? options.labels("directions").get(margin)
                                : function);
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
        int d = variables.size();
        List<CurveBasis> margins = new ArrayList<>();
        for (int m = 0; m < d; m++) {
            Rows.Distinct x = context.rows().distinct(variables.get(m));
            Checks.require(
                    x.count() > 1,
                    Spelling.quote(variables.get(m).label()) + " is constant, so there is no surface; leave it out");
            margins.add(new CurveBasis(
                    variables.get(m),
                    Knots.space(this, x, knots(m), DEFAULT_SIZES[d], context),
                    context.beyond(shape(m))));
        }
        double size = margins.stream().mapToDouble(Basis::size).reduce(1, (a, b) -> a * b);
        boolean penalised = !options.is("lambda", 0.0) && size > Math.pow(2, d);
        Knots.checkSize(this, size, true);
        int first = context.baselines();
        List<Restriction> restrictions = new ArrayList<>();
        for (int m = 0; m < d; m++) {
            restrictions.addAll(restrictions(margins, m));
        }
        return new BuiltTerm(
                label(),
                new TensorBasis(List.copyOf(margins)),
                BuiltTerm.named(first, (int) size, column -> label() + "." + column),
                penalised ? roughness(margins, first) : null,
                restrictions);
    }

    /**
     * The other margins' B-splines are never negative, so it is enough that each line of coefficients has the shape.
     */
    private List<Restriction> restrictions(List<CurveBasis> margins, int along) {
        Shape shape = shape(along);
        if (shape == null) {
            return List.of();
        }
        CurveBasis margin = margins.get(along);
        String text = label() + " is flat in " + margin.variable().label() + " in places";
        return Arrays.stream(product(margins).conditions(along, shape))
                .map(row -> Restriction.of(row, 0, Double.POSITIVE_INFINITY, text))
                .toList();
    }

    /** The sum over the variables of ∫(∂²f/∂x²)², on the unit cube; it leaves Meyer's warped plane unpenalised. */
    private Roughness roughness(List<CurveBasis> margins, int first) {
        int d = margins.size();
        List<SplineSpace> spaces =
                margins.stream().map(margin -> margin.space()).toList();
        SparseRow[] root = product(margins)
                .roughness(org.shapefit.splines.internal.Roughness.Scale.EVEN)
                .root();
        double[][] flat = kronecker(d, m -> new double[][] {
            Vectors.filled(spaces.get(m).size(), 1), spaces.get(m).line()
        });
        return Roughness.of(root, flat, first, options.number("lambda", Double.NaN));
    }

    private static double[][] kronecker(int count, IntFunction<double[][]> factor) {
        return IntStream.range(0, count)
                .mapToObj(factor)
                .reduce((a, b) -> Matrices.of(a.length * b.length, i -> {
                    double[] left = a[i / b.length];
                    double[] right = b[i % b.length];
                    return Vectors.of(
                            left.length * right.length, j -> left[j / right.length] * right[j % right.length]);
                }))
                .orElseThrow();
    }

    private static TensorProduct product(List<CurveBasis> margins) {
        return new TensorProduct(
                margins.stream().map(m -> new CurveSpace(m.space(), List.of())).toList());
    }
}
