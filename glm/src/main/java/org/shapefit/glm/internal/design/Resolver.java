package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.formula.Quantity;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/** Turns statements about named quantities into rows on a design's basis coefficients. */
public record Resolver(Design design) {
    /** Returns what some statements say of one term's curve. */
    private static Stream<Quantity> ofCurve(List<TermSpec> terms, int term, List<LinearForm.Comparison> statements) {
        return statements.stream()
                .flatMap(statement -> statement.form().multiples().keySet().stream())
                .filter(quantity -> quantity.kind() != Quantity.Kind.COEFFICIENT
                        && terms.get(term).subjects().size() == 1
                        && CurveQuantities.term(terms, quantity) == term);
    }

    /** Returns the values of a term's variable at which some statements name its curve. */
    public static double[] points(List<TermSpec> terms, int term, List<LinearForm.Comparison> statements) {
        return ofCurve(terms, term, statements)
                .filter(quantity -> !quantity.isWhole())
                .mapToDouble(quantity ->
                        CurveQuantities.transformed(terms.get(term).subjects().get(0), quantity, quantity.from()))
                .toArray();
    }

    /** Says whether some statements bound a term's own height, and not only its rise from one point to another. */
    static boolean anchors(List<TermSpec> terms, int term, List<LinearForm.Comparison> statements) {
        return statements.stream()
                .anyMatch(statement -> ofCurve(terms, term, List.of(statement))
                                .filter(quantity -> quantity.kind() == Quantity.Kind.TERM)
                                .mapToDouble(statement.form().multiples()::get)
                                .sum()
                        != 0);
    }

    /** Says whether some statements name a level, or a value, of a variable. */
    public static boolean namesLevels(List<LinearForm.Comparison> statements, Expression variable) {
        return statements.stream()
                .flatMap(statement -> statement.form().multiples().keySet().stream())
                .anyMatch(quantity -> (":" + quantity.name()).contains(":" + variable.label() + "[")
                        || (quantity.level() != null
                                && quantity.level().factor().equals(variable.label())));
    }

    /** Says whether the design has the coefficient, or the term, that a quantity names. */
    public boolean knows(Quantity quantity) {
        return quantity.kind() == Quantity.Kind.COEFFICIENT
                ? find(quantity.name()).isPresent()
                : design.predictor().terms().stream().anyMatch(term -> Predictor.isNamed(term, quantity.name()));
    }

    /**
     * Returns the constraints that some statements impose. One that names no level of a term with a curve for each
     * holds at every level.
     *
     * @param tested whether they are a hypothesis
     */
    public List<Restriction> restrictions(List<LinearForm.Comparison> comparisons, boolean tested) {
        CurveQuantities curves = new CurveQuantities(design);
        List<Restriction> restrictions = new ArrayList<>();
        for (LinearForm.Comparison comparison : LinearForm.Comparison.joined(comparisons)) {
            String text = comparison.toString();
            for (LinearForm form : atEachLevel(comparison.form(), curves)) {
                List<SparseRow> rows =
                        form.multiples().keySet().iterator().next().isWhole()
                                ? curves.everywhere(form.multiples(), tested, comparison.lower() == comparison.upper())
                                : List.of(row(form));
                rows.forEach(
                        row -> restrictions.add(Restriction.of(row, comparison.lower(), comparison.upper(), text)));
            }
        }
        return restrictions;
    }

    private static List<LinearForm> atEachLevel(LinearForm form, CurveQuantities curves) {
        for (Quantity open : form.multiples().keySet()) {
            Levels factor = curves.openLevels(open).orElse(null);
            if (factor != null) {
                return Lists.map(
                        factor.labels(),
                        label -> form.map(own -> curves.openLevels(own).isPresent()
                                ? own.atLevel(factor.variable().label(), label)
                                : own));
            }
        }
        return List.of(form);
    }

    /** Returns a combination's row; its constant is left out. */
    public SparseRow row(LinearForm form) {
        double[] row = new double[design.predictor().size()];
        form.multiples()
                .forEach((quantity, multiple) -> (quantity.kind() == Quantity.Kind.COEFFICIENT
                                ? coefficient(quantity.name())
                                : new CurveQuantities(design).at(quantity))
                        .addTo(row, multiple));
        return SparseRow.of(row);
    }

    private SparseRow coefficient(String name) {
        return find(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        Spelling.unknown("coefficient", name, design.named().keySet())));
    }

    private Optional<SparseRow> find(String name) {
        Set<String> known = design.named().keySet();
        List<String> alike = known.contains(name)
                ? List.of(name)
                : Lists.filter(known, own -> bare(own).equals(bare(name)));
        if (alike.size() == 1) {
            return Optional.of(design.named(alike.get(0)));
        }
        return Optional.of(SparseRow.ZERO)
                .filter(zero -> design.terms().stream().anyMatch(term -> isBaseline(term, bare(name))));
    }

    /** Says whether a name without spaces is that of a level, a value or a cell which has no coefficient. */
    private static boolean isBaseline(BuiltTerm term, String name) {
        Basis basis = term.basis();
        if (term.spec().isUnsmoothed() && basis instanceof CurveBasis curve) {
            return name.equals(bare(curve.variable().label() + "["
                    + Spelling.exact(curve.space().lower()) + "]"));
        }
        return !basis.factors().isEmpty() && isCell(name, basis.variables(), basis.factors());
    }

    /** Says whether a name is some variables joined by colons, in any order, each factor with one of its levels. */
    private static boolean isCell(String name, List<Expression> variables, List<Levels> factors) {
        for (Expression variable : variables) {
            String own = bare(variable.label());
            List<String> spellings = factors.stream()
                    .filter(factor -> factor.variable().equals(variable))
                    .findFirst()
                    .map(factor -> Lists.map(factor.labels(), label -> own + "[" + bare(label) + "]"))
                    .orElse(List.of(own));
            List<Expression> others = Lists.filter(variables, other -> !other.equals(variable));
            for (String spelt : spellings) {
                if (others.isEmpty()
                        ? name.equals(spelt)
                        : name.startsWith(spelt + ":") && isCell(name.substring(spelt.length() + 1), others, factors)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static String bare(String name) {
        return name.replace(" ", "");
    }
}
