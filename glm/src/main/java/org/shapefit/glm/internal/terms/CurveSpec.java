package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.splines.internal.ControlPolygon;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.DistinctValues;
import org.shapefit.splines.internal.Knots;
import org.shapefit.splines.internal.Restricted;
import org.shapefit.splines.internal.Roughness;
import org.shapefit.splines.internal.SplineSpace;

/** A curve in one variable, with a shape or (if that is null) only smooth. */
public record CurveSpec(Expression variable, @Nullable Shape shape, TermOptions options) implements OptionSpec {
    private static final int DEFAULT_SIZE = 20;

    /** Enough for tenfold doses over ten orders. */
    private static final int MOST_GAPS = 10;

    /** Checks the options of a step function. */
    public CurveSpec {
        if (Steps.OPTIONS.stream().anyMatch(options::has)) {
            Steps.check(shape, options);
        }
    }

    /** Says whether it is a step function whose cuts the data are to choose. */
    public boolean seeksCuts() {
        return options.has("bins") || options.has("least");
    }

    /** Returns the most bins that it may then have: as many as were given, or as can each hold the least share. */
    public int mostBins() {
        return (int) options.number("bins", Math.min(Steps.MOST_BINS, Math.ceil(1 / options.number("least", 0))));
    }

    @Override
    public boolean isBinned() {
        return seeksCuts() || options.has("cuts");
    }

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
                : Lists.concat(List.of("k", "knots", "degree", "lambda", "smooth", "levels", "on"), Steps.OPTIONS);
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new CurveSpec(variable, shape, changed);
    }

    @Override
    public boolean isUnsmoothed() {
        return options.is("smooth", false);
    }

    @Override
    public Claim claim() {
        String where = shapedStretch()
                .map(on -> " from " + Spelling.exact(on.from()) + " to " + Spelling.exact(on.to()))
                .orElse("");
        return shape == null
                ? OptionSpec.super.claim()
                : effectIs(
                        shape.toString().replace("_", " and ") + where,
                        (shape.direction() == 0 ? "a straight line" : "flat") + where);
    }

    @Override
    public Optional<CurveSpace.Stretch> shapedStretch() {
        double[] ends = options.numbers("on");
        return ends.length == 0 ? Optional.empty() : Optional.of(new CurveSpace.Stretch(ends[0], ends[1]));
    }

    /** The lowest degree at which the shape's conditions are exact keeps them few and independent. */
    @Override
    public TermSpec unpenalised(Rows rows, Size size) {
        DistinctValues x = rows.distinct(variable);
        int degree = shape == null || shape.curvature() != 0 ? 3 : 2;
        OptionSpec spline = isUnsmoothed() ? withOptions(options.only("on")) : this;
        if (!(options.values().get("knots") instanceof List)
                && (shapedStretch().isPresent() || (size.fineEnds() && x.count() > 2 * size.functions()))) {
            int intervals = (int) Math.max(1, size.functions() - degree);
            double[] knots = shapedStretch()
                    .map(on -> Knots.around(x, on, intervals, degree))
                    .orElseGet(() -> Knots.closerAtEnds(x, intervals));
            spline = withOptions(options.only("on")
                    .with("knots", Arrays.stream(knots).boxed().toList())
                    .with("degree", (double) degree));
        }
        // A bend needs a parabola.
        long functions = Math.max(size.functions(), shape != null && shape.curvature() != 0 ? 3 : 2);
        return new SplineOptions(spline).unpenalised((double) Math.min(functions, x.count()), degree);
    }

    @Override
    public Sizing sizing() {
        return isBinned() ? Sizing.FIXED : new SplineOptions(this).sizing();
    }

    @Override
    public @Nullable Shape curveShape() {
        return shape;
    }

    @Override
    public TermSpec smoothed() {
        return withOptions(options.only("on"));
    }

    /** Returns the term with an effect for each distinct value. */
    public TermSpec unsmoothed() {
        return withOptions(options.only("on").with("smooth", false));
    }

    @Override
    public BuiltTerm build(TermContext context) {
        if (shape != null && isBinned()) {
            return Steps.build(this, shape, context);
        }
        if (shape != null && (options.has("levels") || OrderedLevels.isText(variable, context))) {
            options.allowOnly("an ordered factor", "levels", isUnsmoothed() ? "smooth" : "levels");
            return OrderedLevels.inOrder(this, context).shaped(shape);
        }
        DistinctValues observed =
                (isUnsmoothed() ? context.rows().forLevels(variable) : context.rows()).distinct(variable);
        if (observed.count() == 1) {
            context.warn(label() + " has a constant predictor, so no curve can be fitted and the term is flat.");
            return BuiltTerm.parametric(
                    this, ProductBasis.CONSTANT, BuiltTerm.named(context.baselines(), 1, column -> label()), List.of());
        }
        DistinctValues x = context.range(observed);
        if (isUnsmoothed()) {
            return unsmoothed(x, context);
        }
        Checks.require(
                options.list("knots").stream().allMatch(knot -> knot instanceof Double),
                "knots must be one list of numbers");
        SplineOptions spline = new SplineOptions(this);
        List<?> knots = options.values().get("knots") instanceof List<?> given ? given : null;
        CurveSpace curves = spline.space(variable, x, knots, DEFAULT_SIZE, MOST_GAPS, context);
        Basis basis = new CurveBasis(variable, curves.splines(), beyond(context));
        Function<Roughness.Scale, Roughness> roughness = scale -> Roughness.of(curves, scale);
        Block block =
                Block.ofSpline(curves.untied(), curves.directions(), roughness, spline.lambda(), restrictions(curves));
        return BuiltTerm.spline(this, basis, basis.size(), context, block);
    }

    /** One value for each distinct x, joined by straight lines: a spline of degree 1 with a knot at each. */
    private BuiltTerm unsmoothed(DistinctValues distinct, TermContext context) {
        options.allowOnly("an unsmoothed term", "smooth", "on");
        TermContext.checkLevels(
                "its basis",
                (double) distinct.count(),
                "round the predictor, smooth it, or for one predictor alone use the isotonic fit, which has no limit");
        CurveSpace curves = Knots.polygon(distinct);
        double[] x = curves.splines().breaks();
        return BuiltTerm.parametric(
                this,
                new CurveBasis(variable, curves.splines(), beyond(context)),
                BuiltTerm.named(
                        context.baselines(), x.length, k -> variable.label() + "[" + Spelling.exact(x[k]) + "]"),
                restrictions(curves));
    }

    private List<Restriction> restrictions(CurveSpace curves) {
        if (shape == null) {
            return List.of();
        }
        String flat = label() + " is flat";
        String straight = label() + " is straight";
        SplineSpace space = curves.splines();
        List<ControlPolygon.Condition> conditions = shapedStretch()
                .map(on -> Restricted.of(List.of(space), on.from(), on.to())
                        .orElseThrow(() -> new IllegalArgumentException(
                                "the stretch after on lies outside the data, which run from "
                                        + Spelling.rounded(space.lower()) + " to " + Spelling.rounded(space.upper())))
                        .conditions(space, shape))
                .orElseGet(() -> new ControlPolygon(curves).conditions(shape));
        return Lists.map(
                conditions,
                c -> new Restriction(
                        c.row(), 0, Double.POSITIVE_INFINITY, c.onSlope() ? flat : straight, c.from(), c.to()));
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new CurveSpec(variable.map(change), shape, options);
    }

    /** A shape that holds on a stretch says nothing of the curve beyond the data. */
    private Extrapolation beyond(TermContext context) {
        return context.beyond(shapedStretch().isPresent() ? null : shape);
    }
}
