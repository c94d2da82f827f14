package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.ControlPolygon;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.SplineSpace;

/** A curve in one variable, with a shape or (if that is null) only smooth. */
public record CurveSpec(Expression variable, @Nullable Shape shape, TermOptions options) implements OptionSpec {
    private static final int DEFAULT_SIZE = 20;

    @Override
    public String function() {
        return shape == null ? "smooth" : shape.toString();
    }

    @Override
    public List<Expression> variables() {
        return List.of(variable);
    }

    @Override
    public List<Expression> factors() {
        return options.has("levels") ? variables() : List.of();
    }

    @Override
    public List<String> optionNames() {
        return shape == null
                ? List.of("k", "knots", "degree", "lambda")
                : List.of("k", "knots", "degree", "lambda", "smooth", "levels");
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new CurveSpec(variable, shape, changed);
    }

    @Override
    public BuiltTerm build(TermContext context) {
        if (shape != null && (options.has("levels") || OrderSpec.isText(variable, context))) {
            options.allowOnly("an ordered factor", "levels", options.is("smooth", false) ? "smooth" : "levels");
            return new OrderSpec(function(), variable, options).build(context);
        }
        Rows.Distinct x = context.rows().distinct(variable);
        if (x.count() == 1) {
            return constant(this, context);
        }
        if (options.is("smooth", false)) {
            return unsmoothed(x, context);
        }
        Checks.require(
                options.list("knots").stream().allMatch(knot -> knot instanceof Double),
                "knots must be one list of numbers");
        SplineSpace space = Knots.space(
                this, x, options.values().get("knots") instanceof List<?> knots ? knots : null, DEFAULT_SIZE, context);
        int first = context.baselines();

        Roughness roughness = options.is("lambda", 0.0) || space.size() == 2
                ? null
                : Roughness.of(
                        org.shapefit.splines.internal.Roughness.of(
                                        new CurveSpace(space, List.of()),
                                        org.shapefit.splines.internal.Roughness.Scale.EVEN)
                                .root(),
                        new double[][] {Vectors.filled(space.size(), 1), space.line()},
                        first,
                        options.number("lambda", Double.NaN));
        return new BuiltTerm(
                label(),
                new CurveBasis(variable, space, context.beyond(shape)),
                BuiltTerm.named(first, space.size(), column -> label() + "." + column),
                roughness,
                restrictions(space));
    }

    /** One value for each distinct x, joined by straight lines: a spline of degree 1 with a knot at each. */
    private BuiltTerm unsmoothed(Rows.Distinct distinct, TermContext context) {
        options.allowOnly("an unsmoothed term", "smooth");
        TermContext.checkSize(
                label(),
                (double) distinct.count(),
                TermContext.MOST_COEFFICIENTS,
                "round the predictor, smooth it, or for one predictor alone use the isotonic fit, which has no limit");
        double[] x = distinct.all();
        SplineSpace space = SplineSpace.of(x[0], Arrays.copyOfRange(x, 1, x.length - 1), x[x.length - 1], 1);
        return new BuiltTerm(
                label(),
                new CurveBasis(variable, space, context.beyond(shape)),
                BuiltTerm.named(
                        context.baselines(), x.length, k -> variable.label() + "[" + Spelling.exact(x[k]) + "]"),
                null,
                restrictions(space));
    }

    /** Returns the term for a variable that never varies. */
    static BuiltTerm constant(TermSpec term, TermContext context) {
        context.warn(term.label() + " has a constant predictor, so no curve can be fitted and the term is flat.");
        return new BuiltTerm(
                term.label(),
                ProductBasis.CONSTANT,
                BuiltTerm.named(context.baselines(), 1, column -> term.label()),
                null,
                List.of());
    }

    private List<Restriction> restrictions(SplineSpace space) {
        return shape == null
                ? List.of()
                : new ControlPolygon(new CurveSpace(space, List.of()))
                        .conditions(shape).stream()
                                .map(c -> new Restriction(
                                        c.row(),
                                        0,
                                        Double.POSITIVE_INFINITY,
                                        label() + (c.onSlope() ? " is flat" : " is straight"),
                                        c.from(),
                                        c.to()))
                                .toList();
    }
}
