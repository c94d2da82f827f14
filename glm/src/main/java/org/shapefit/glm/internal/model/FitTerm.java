package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.DoseGroups;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.spi.TermView;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.DistinctValues;

/** One term of a fit. */
record FitTerm(Fit fit, int index) implements TermView {
    BuiltTerm built() {
        return fit.design().terms().get(index);
    }

    @Override
    public Effect effect() {
        return fit.onDesign.term(index);
    }

    @Override
    public List<Restriction> shape() {
        return fit.design().restrictions(index);
    }

    @Override
    public List<Restriction> noEffect() {
        return Lists.map(
                built().coefficients().keySet(),
                name -> Restriction.of(fit.design().named(name), 0, 0, name + " = 0"));
    }

    @Override
    public double degrees() {
        return Vectors.sum(fit.design().predictor().part(index, fit.degrees));
    }

    /** Returns the values of an unsmoothed term or the levels of an ordered factor, as text; empty for any other. */
    List<String> steps() {
        Basis basis = built().basis();
        if (built().spec().isUnsmoothed() && basis.curve().isPresent()) {
            return spelled(
                    basis.curve().orElseThrow().space().breaks(),
                    basis.variables().get(0).label());
        }
        return built().spec().isShaped()
                        && basis.variables().size() == 1
                        && basis.factors().size() == 1
                ? basis.factors().get(0).labels()
                : List.of();
    }

    /** Returns the steps as doses: in the column's own values if the variable is a rising transform of one column. */
    private List<String> stepsAsDoses() {
        List<String> steps = steps();
        Optional<CurveBasis> curve = built().basis().curve();
        if (steps.isEmpty() || curve.isEmpty() || curve.get().variable() instanceof Expression.Name) {
            return steps;
        }
        Expression variable = curve.get().variable();
        List<String> columns = variable.columns().distinct().toList();
        Rows rows = fit.estimate().likelihood().rows();
        if (columns.size() != 1 || rows.isText(columns.get(0), true)) {
            return steps;
        }
        String column = columns.get(0);
        DistinctValues distinct = rows.distinct(new Expression.Name(column));
        if (distinct.count() != steps.size()) {
            return steps;
        }
        double[] doses = distinct.all();
        double[] values = variable.compute(Frame.of(doses.length, Map.of(column, new Column.Numbers(doses))));
        double[] breaks = curve.get().space().breaks();
        return IntStream.range(0, doses.length).allMatch(k -> values[k] == breaks[k]) ? spelled(doses, column) : steps;
    }

    private List<String> spelled(double[] values, String name) {
        boolean dates = fit.design().predictor().inputs().isDate(name);
        return Arrays.stream(values)
                .mapToObj(x -> dates ? Spelling.date(x) : Spelling.exact(x))
                .toList();
    }

    @Override
    public List<String> doses() {
        Shape shape = built().spec().curveShape();
        return shape != null
                        && shape.curvature() == 0
                        && built().spec().shapedStretch().isEmpty()
                ? stepsAsDoses()
                : List.of();
    }

    @Override
    public Optional<DoseGroups> groups() {
        TermSpec spec = built().spec();
        Basis basis = built().basis();
        boolean factor = basis.variables().size() == 1 && basis.factors().size() == 1;
        List<String> labels = factor ? basis.factors().get(0).labels() : stepsAsDoses();
        if (spec.isRandom() || labels.size() < 2 || labels.size() != basis.size()) {
            return Optional.empty();
        }
        if (spec instanceof OrderSpec order && order.kind() == OrderSpec.Kind.TREE) {
            // Each of a tree's constraints is a level's effect less the root's.
            int root = Vectors.whichMin(built().restrictions().get(0).row().dense(labels.size()));
            return Optional.of(new DoseGroups(labels, root, 1, false));
        }
        int direction =
                spec.shapes().values().stream().mapToInt(Shape::direction).sum();
        return Optional.of(new DoseGroups(labels, 0, direction, direction != 0));
    }

    @Override
    public Optional<FitView> unsmoothed(int mostValues) {
        if (!(built().spec() instanceof CurveSpec curve)
                || built().basis().curve().isEmpty()
                || curve.isUnsmoothed()
                || fit.estimate().likelihood().rows().distinct(curve.variable()).count() > mostValues) {
            return Optional.empty();
        }
        List<TermSpec> terms = new ArrayList<>(fit.design().predictor().terms());
        terms.set(index, curve.unsmoothed());
        return Optional.of(fit.withTerms(terms));
    }

    /** Each level's curve is cut at the ends of any shaped stretch. */
    @Override
    public List<ShapedCurve> curves() {
        Shape shape = built().spec().curveShape();
        CurveSpace.Stretch on = built().spec()
                .shapedStretch()
                .orElse(new CurveSpace.Stretch(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        List<ShapedCurve> pieces = new ArrayList<>();
        for (Part part : built().basis().parts()) {
            if (shape != null
                    && part.basis().curve().isPresent()
                    && fit.estimate().likelihood().rows() instanceof LocalRows rows) {
                double[] x = part.basis().variables().get(0).evaluate(rows.frame());
                double[] multipliers = part.multipliers().apply(rows.frame());
                for (int side : new int[] {0, -1, 1}) {
                    double[] own = Vectors.of(
                            x.length,
                            i -> (x[i] < on.from() ? -1 : x[i] > on.to() ? 1 : 0) == side ? multipliers[i] : 0);
                    if (Vectors.largest(own) > 0) {
                        pieces.add(new ShapedCurve(side == 0 ? shape : null, x, own));
                    }
                }
            }
        }
        return pieces;
    }

    @Override
    public boolean isPenalised() {
        return built().isPenalised();
    }

    @Override
    public boolean needsShape() {
        return fit.estimate().problem().fewestKnots().containsKey(index);
    }

    @Override
    public boolean isIn(List<Restriction> restrictions) {
        return fit.design().involves(restrictions, index);
    }

    @Override
    public Optional<Supplier<FitView>> dropped() {
        List<TermSpec> others = new ArrayList<>(fit.design().predictor().terms());
        List<Expression> variables = others.remove(index).variables();
        // An interaction's coding depends on which of its margins the model has.
        return fit.design().hasIntercept()
                        && others.stream().noneMatch(other -> other.variables().containsAll(variables))
                ? Optional.of(() -> fit.withTerms(others))
                : Optional.empty();
    }
}
