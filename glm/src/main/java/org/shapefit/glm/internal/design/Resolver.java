package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.splines.internal.ControlPolygon;

/** Turns statements about named quantities into rows on a design's basis coefficients. */
public record Resolver(Design design) {
    /** Returns the values of a term's variable at which some statements name its curve. */
    public static double[] points(List<TermSpec> terms, int term, List<LinearForm.Comparison> statements) {
        List<Expression> variables = terms.get(term).variables();
        return statements.stream()
                .flatMap(statement -> statement.form().multiples().keySet().stream())
                .filter(quantity -> quantity.curve() && !quantity.isWholeCurve() && variables.size() == 1)
                .filter(quantity -> Predictor.find(terms, quantity.name()) == term)
                .mapToDouble(quantity -> transformed(variables.get(0), quantity))
                .toArray();
    }

    /** Returns the constraints that some statements impose. */
    public List<Restriction> restrictions(List<LinearForm.Comparison> comparisons) {
        List<Restriction> restrictions = new ArrayList<>();
        for (LinearForm.Comparison comparison : comparisons) {
            Map.Entry<LinearForm.Quantity, Double> first =
                    comparison.form().multiples().entrySet().iterator().next();
            Stream<SparseRow> rows = first.getKey().isWholeCurve()
                    ? hull(first.getKey().name()).map(row -> row.times(first.getValue()))
                    : Stream.of(row(comparison.form()));
            String text = comparison.toString();
            rows.forEach(row -> restrictions.add(Restriction.of(row, comparison.lower(), comparison.upper(), text)));
        }
        return restrictions;
    }

    /** Returns a combination's row; its constant is left out. */
    public SparseRow row(LinearForm form) {
        double[] row = new double[design.predictor().size()];
        form.multiples()
                .forEach((quantity, multiple) ->
                        (quantity.curve() ? curve(quantity) : coefficient(quantity.name())).addTo(row, multiple));
        return SparseRow.of(row);
    }

    private SparseRow curve(LinearForm.Quantity quantity) {
        Checks.require(!quantity.isWholeCurve(), quantity + " needs a point, as in curve(" + quantity.name() + ", 1)");
        int index = design.predictor().find(quantity.name());
        BuiltTerm term = design.terms().get(index);
        Basis basis = term.basis();
        Checks.require(
                basis.variables().size() == 1 && basis.factors().isEmpty(),
                quantity + " needs a term in one number, but finds "
                        + term.spec().label());
        double x = transformed(basis.variables().get(0), quantity);
        if (basis.isParametric()) {
            return intercept()
                    .plus(
                            x,
                            design.named(term.coefficients().keySet().iterator().next()),
                            0);
        }
        SparseRow own = basis.at(new double[] {x}, -1);
        Checks.finite(quantity.toString(), own.value());
        return withIntercept(index, own);
    }

    /** A point given for a column, in a term such as increasing(log(dose)), is on the column's own scale. */
    private static double transformed(Expression variable, LinearForm.Quantity quantity) {
        if (!variable.columns().allMatch(quantity.name()::equals)) {
            return quantity.at();
        }
        return variable.evaluate(new Frame(
                1,
                Map.of(quantity.name(), new Column.Numbers(new double[] {quantity.at()})),
                row -> quantity.toString()))[0];
    }

    private Stream<SparseRow> hull(String name) {
        int term = design.predictor().find(name);
        if (!(design.predictor().bases().get(term) instanceof CurveBasis curve)) {
            throw new IllegalArgumentException("curve(" + name
                    + ") needs a spline or an unsmoothed term; for a straight line, constrain it at two points");
        }
        return Arrays.stream(ControlPolygon.hull(curve.space())).map(row -> withIntercept(term, row));
    }

    private SparseRow intercept() {
        return design.hasIntercept() ? design.named(Intercept.NAME) : SparseRow.of(new double[0]);
    }

    /** The host's curve already holds its baseline's share of the intercept. */
    private SparseRow withIntercept(int term, SparseRow own) {
        int first = design.predictor().first(term);
        return (term == design.host() ? intercept().plus(-1, SparseRow.unit(first), 0) : intercept())
                .plus(1, own.shifted(first), 0);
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
        if (design.terms().stream().anyMatch(term -> isBaseline(term, bare))) {
            return SparseRow.of(new double[0]);
        }
        throw new IllegalArgumentException(
                Spelling.unknown("coefficient", name, design.named().keySet()));
    }

    /**
     * Says whether a name, without spaces, is that of a level, a value or a cell of factors which has no coefficient.
     */
    private static boolean isBaseline(BuiltTerm term, String name) {
        Basis basis = term.basis();
        if (term.spec().isUnsmoothed() && basis instanceof CurveBasis curve) {
            return name.equals((curve.variable().label() + "["
                            + Spelling.exact(curve.space().lower()) + "]")
                    .replace(" ", ""));
        }
        String cell = basis.variables().stream()
                .map(variable -> Pattern.quote(variable.label().replace(" ", ""))
                        + basis.factors().stream()
                                .filter(factor -> factor.variable().equals(variable))
                                .map(factor -> factor.labels().stream()
                                        .map(label -> Pattern.quote(label.replace(" ", "")))
                                        .collect(Collectors.joining("|", "\\[(", ")\\]")))
                                .collect(Collectors.joining()))
                .map(part -> "(?=(.*:)?" + part + "(:|$))")
                .collect(Collectors.joining());
        return !basis.factors().isEmpty()
                && name.matches(cell + ".*")
                && name.replaceAll("\\[[^\\]]*\\]", "").length()
                        == basis.variables().stream()
                                        .mapToInt(variable -> variable.label()
                                                        .replace(" ", "")
                                                        .length()
                                                + 1)
                                        .sum()
                                - 1;
    }
}
