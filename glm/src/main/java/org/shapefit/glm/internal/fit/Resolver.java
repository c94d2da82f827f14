package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.terms.Basis;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.CurveBasis;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.ProductBasis;
import org.shapefit.glm.internal.terms.Restriction;
import org.shapefit.splines.internal.ControlPolygon;

/** Turns statements about named quantities into rows on a design's basis coefficients. */
public record Resolver(Design design) {
    /** Returns the constraints that some statements impose. */
    public List<Restriction> restrictions(List<LinearForm.Comparison> comparisons) {
        List<Restriction> restrictions = new ArrayList<>();
        for (LinearForm.Comparison comparison : comparisons) {
            Map.Entry<LinearForm.Quantity, Double> first =
                    comparison.form().multiples().entrySet().iterator().next();
            List<double[]> rows = first.getKey().isWholeCurve()
                    ? hull(first.getKey().name())
                            .map(row -> Vectors.scaled(first.getValue(), row))
                            .toList()
                    : List.of(dense(comparison.form()));
            rows.forEach(row -> restrictions.add(
                    Restriction.of(SparseRow.of(row), comparison.lower(), comparison.upper(), comparison.toString())));
        }
        return restrictions;
    }

    /** Returns a combination's row; its constant is left out. */
    public double[] dense(LinearForm form) {
        double[] row = new double[design.predictor().size()];
        form.multiples().forEach((quantity, multiple) -> {
            Checks.require(
                    !quantity.isWholeCurve(), quantity + " needs a point, as in curve(" + quantity.name() + ", 1)");
            if (quantity.curve()) {
                int term = design.predictor().find(quantity.name());
                Basis basis = design.predictor().bases().get(term);
                Checks.require(
                        basis.variables().size() == 1 && basis.factors().isEmpty(),
                        quantity + " needs a term in one number, but finds "
                                + design.predictor().labels().get(term));
                Vectors.addScaled(
                        row,
                        multiple,
                        withIntercept(
                                term,
                                Checks.finite(
                                        quantity.toString(),
                                        basis.at(new double[] {transformed(basis, quantity)}, -1)
                                                .dense(basis.size()))));
            } else {
                coefficient(quantity.name()).addTo(row, multiple);
            }
        });
        return row;
    }

    /** A point given for a column, in a term such as increasing(log(dose)), is on the column's own scale. */
    private static double transformed(Basis basis, LinearForm.Quantity quantity) {
        Expression variable = basis.variables().get(0);
        if (!variable.columns().allMatch(quantity.name()::equals)) {
            return quantity.at();
        }
        return variable.evaluate(new Frame(
                1,
                Map.of(quantity.name(), new Column.Numbers(new double[] {quantity.at()})),
                row -> quantity.toString()))[0];
    }

    private Stream<double[]> hull(String name) {
        int term = design.predictor().find(name);
        if (!(design.predictor().bases().get(term) instanceof CurveBasis curve)) {
            throw new IllegalArgumentException("curve(" + name
                    + ") needs a spline or an unsmoothed term; for a straight line, constrain it at two points");
        }
        return Arrays.stream(ControlPolygon.hull(curve.space()))
                .map(row -> withIntercept(term, row.dense(curve.size())));
    }

    private double[] withIntercept(int term, double[] own) {
        Predictor predictor = design.predictor();
        double[] row = design.hasIntercept()
                ? coefficient(BuiltTerm.INTERCEPT).dense(predictor.size())
                : new double[predictor.size()];
        int first = predictor.first(term);
        if (predictor.bases().get(term) instanceof ProductBasis) {
            // A centred column carries its own part of the intercept.
            row[first] = 0;
        }
        for (int j = 0; j < own.length; j++) {
            row[first + j] += own[j];
        }
        return row;
    }

    private SparseRow coefficient(String name) {
        SparseRow row = design.named().get(name);
        if (row != null) {
            return row;
        }
        String bare = name.replace(" ", "");
        List<String> alike = design.named().keySet().stream()
                .filter(known -> known.replace(" ", "").equals(bare))
                .toList();
        if (alike.size() == 1) {
            return coefficient(alike.get(0));
        }
        if (design.predictor().bases().stream()
                .flatMap(basis -> basis.variables().size() == 1 ? basis.factors().stream() : Stream.empty())
                .anyMatch(factor -> name.equals(
                        factor.variable().label() + "[" + factor.labels().get(0) + "]"))) {
            return SparseRow.of(new double[0]);
        }
        throw new IllegalArgumentException(
                Spelling.unknown("coefficient", name, design.named().keySet()));
    }
}
