package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ByLevelBasis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Derivative;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.formula.Quantity;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.splines.internal.Restricted;
import org.shapefit.splines.internal.SplineSpace;

/** Turns the value or slope of a curve, at a point or everywhere, into rows on a design's basis coefficients. */
record CurveQuantities(Design design) {

    /**
     * A quantity's own part of a term.
     *
     * @param first that part's first column in the model
     * @param constant what the rest of the model adds to it
     */
    private record Located(BuiltTerm term, Basis basis, int first, SparseRow constant) {
        SparseRow of(SparseRow own) {
            return constant.plus(
                    term.basis() instanceof VaryingBasis varying ? 1 / varying.scale() : 1, own.shifted(first), 0);
        }
    }

    /** Returns the position of the term that a quantity names. */
    static int term(List<TermSpec> terms, Quantity quantity) {
        Quantity.Level level = quantity.level();
        List<TermSpec> byLevel = Lists.filter(
                terms,
                term -> level != null
                        && term instanceof BySpec by
                        && by.variable().label().equals(level.factor())
                        && Predictor.isNamed(term, quantity.name()));
        return byLevel.size() == 1 ? terms.indexOf(byLevel.get(0)) : Predictor.find(terms, quantity.name());
    }

    /** Returns the factor whose level a quantity leaves open, if its term has a curve for each. */
    Optional<Levels> openLevels(Quantity quantity) {
        if (quantity.kind() == Quantity.Kind.COEFFICIENT || quantity.level() != null) {
            return Optional.empty();
        }
        Basis basis = design.predictor().bases().get(term(design.predictor().terms(), quantity));
        return basis instanceof ByLevelBasis each ? Optional.of(each.by()) : Optional.empty();
    }

    private Located locate(Quantity quantity) {
        int index = term(design.predictor().terms(), quantity);
        BuiltTerm term = design.terms().get(index);
        Quantity.Level level = quantity.level();
        Part part = term.basis().parts().get(0);
        if (term.basis() instanceof ByLevelBasis basis) {
            String factor = basis.by().variable().label();
            if (level == null || !level.factor().equals(factor)) {
                throw new IllegalArgumentException(quantity + " needs a level of " + Spelling.quote(factor) + ", as in "
                        + quantity.atLevel(factor, basis.by().labels().get(0)));
            }
            part = basis.parts().get(basis.by().position(level.label()));
        }
        Checks.require(
                part.basis().variables().size() == 1 && part.basis().factors().isEmpty(),
                quantity + " needs a term in one number, but finds "
                        + term.spec().label()
                        + (term.spec().isBinned() ? ", which is in bins; name a bin's coefficient instead" : ""));
        SparseRow constant = withoutBaseline(index, SparseRow.ZERO);
        SparseRow ofLevel = level == null ? SparseRow.ZERO : effect(level);
        if (quantity.kind() == Quantity.Kind.CURVE) {
            constant = term.basis() instanceof VaryingBasis
                    ? slopeIn(((BySpec) term.spec()).variable())
                    : constant.plus(1, design.intercept(), 0).plus(1, ofLevel, 0);
        }
        return new Located(
                term,
                part.basis(),
                design.predictor().first(index) + part.first(),
                quantity.kind() == Quantity.Kind.SLOPE ? SparseRow.ZERO : constant);
    }

    /** The host's columns already hold its baseline's share of the intercept. */
    private SparseRow withoutBaseline(int term, SparseRow row) {
        return term == design.host()
                ? row.plus(-1, SparseRow.unit(design.predictor().first(term)), 0)
                : row;
    }

    /** Returns a level's main effect. */
    private SparseRow effect(Quantity.Level level) {
        for (int t = 0; t < design.terms().size(); t++) {
            if (design.predictor().bases().get(t) instanceof ProductBasis basis
                    && basis.variables().size() == 1
                    && basis.factors().size() == 1
                    && basis.variables().get(0).label().equals(level.factor())) {
                return withoutBaseline(
                        t,
                        SparseRow.unit(design.predictor().first(t)
                                + basis.factors().get(0).position(level.label())));
            }
        }
        throw new IllegalArgumentException("the model has no factor " + Spelling.quote(level.factor()));
    }

    /** Returns the coefficient of a straight line in a number, which is the constant part of its varying one. */
    private SparseRow slopeIn(Expression number) {
        return design.named().getOrDefault(number.label(), SparseRow.ZERO);
    }

    /** Says whether a quantity names a column that its term transforms, on whose own scale its points then are. */
    private static boolean isTransformed(Expression variable, Quantity quantity) {
        return !(variable instanceof Expression.Name) && variable.columns().allMatch(quantity.name()::equals);
    }

    private static Frame row(Quantity quantity, double x) {
        return new Frame(1, Map.of(quantity.name(), new Column.Numbers(new double[] {x})), row -> quantity.toString());
    }

    /** Returns a quantity's point on the scale of its term's variable. */
    static double transformed(Expression variable, Quantity quantity, double x) {
        return isTransformed(variable, quantity) && Double.isFinite(x) ? variable.evaluate(row(quantity, x))[0] : x;
    }

    /** Returns a quantity at its point. */
    SparseRow at(Quantity quantity) {
        if (quantity.isWhole()) {
            throw new IllegalArgumentException(quantity + " needs a point, as in " + quantity.on(1, 1));
        }
        Located located = locate(quantity);
        Expression variable = located.basis.variables().get(0);
        double x = transformed(variable, quantity, quantity.from());
        boolean slope = quantity.kind() == Quantity.Kind.SLOPE;
        SparseRow own = located.basis instanceof ProductBasis
                ? SparseRow.unit(0).times(slope ? 1 : x)
                : located.basis.at(new double[] {x}, slope ? 0 : -1);
        Checks.require(
                Arrays.stream(own.value()).noneMatch(Double::isNaN),
                quantity + " lies beyond the range of the fitted data, where this model is not extrapolated");
        if (slope && isTransformed(variable, quantity)) {
            own = own.times(Derivative.of(variable, row(quantity, quantity.from())));
        }
        Checks.finite(quantity.toString(), own.value());
        Iterator<String> names = located.term.coefficients().keySet().iterator();
        return located.basis instanceof ProductBasis
                ? located.constant.plus(own.get(0), design.named(names.next()), 0)
                : located.of(own);
    }

    /**
     * Returns rows whose range of values contains that of a combination of one term's whole curves.
     *
     * @param tested whether to take a slope, or several curves, at the knots alone. Those rows are independent, and few
     * @param equality whether the rows are all to be equal. Rows that depend on each other would then, through their
     *     rounding, hold more than they should
     */
    List<SparseRow> everywhere(Map<Quantity, Double> multiples, boolean tested, boolean equality) {
        List<Quantity> quantities = List.copyOf(multiples.keySet());
        List<Located> curves = Lists.map(quantities, this::locate);
        Quantity lead = quantities.get(0);
        boolean slope = lead.kind() == Quantity.Kind.SLOPE;
        Checks.require(
                curves.stream().allMatch(curve -> curve.term.equals(curves.get(0).term))
                        && quantities.stream()
                                .allMatch(other -> (other.kind() == Quantity.Kind.SLOPE) == slope
                                        && other.from() == lead.from()
                                        && other.to() == lead.to()),
                "whole curves can be compared only within one term, on one stretch, and values with values or slopes with slopes");
        if (!(curves.get(0).basis instanceof CurveBasis basis)) {
            throw new IllegalArgumentException(
                    lead
                            + " needs a spline or an unsmoothed term; constrain a line or a polynomial at points, or by its coefficients");
        }
        Checks.require(
                !(slope && isTransformed(basis.variable(), lead)),
                lead + " is not a spline's slope, since the term transforms its column; write slope("
                        + basis.variable().label() + "), or give a point");
        double one = transformed(basis.variable(), lead, lead.from());
        double other = transformed(basis.variable(), lead, lead.to());
        double from = Math.min(one, other);
        double to = Math.max(one, other);
        List<SplineSpace> spaces = Lists.map(curves, curve -> ((CurveBasis) curve.basis).space());
        Checks.require(Restricted.of(spaces, from, to).isPresent(), lead + " lies outside the range of the data");
        // A polynomial piece that is constant on a part of its interval is so on all of it, where its rows are sound.
        double[] knots = equality && !tested && basis.space().degree() > 1
                ? basis.space().breaks()
                : new double[0];
        Restricted stretch = Restricted.of(
                        spaces,
                        Arrays.stream(knots).filter(knot -> knot <= from).max().orElse(from),
                        Arrays.stream(knots).filter(knot -> knot >= to).min().orElse(to))
                .orElseThrow();
        Checks.require(
                !tested
                        || spaces.stream()
                                .allMatch(space -> Arrays.equals(
                                        space.breaks(), spaces.get(0).breaks())),
                "unsmoothed curves can be tested against each other only if their levels have the same values; smooth them, or name points");
        List<SparseRow> sums = new ArrayList<>();
        for (int k = 0; k < curves.size(); k++) {
            Located curve = curves.get(k);
            SparseRow[] own = tested && (slope ? basis.space().degree() > 2 : curves.size() > 1)
                    ? Arrays.stream(stretch.common().breaks())
                            .mapToObj(x -> curve.basis.at(new double[] {x}, slope ? 0 : -1))
                            .toArray(SparseRow[]::new)
                    : slope ? stretch.slopes(spaces.get(k), !equality) : stretch.values(spaces.get(k), !equality);
            sums.addAll(Collections.nCopies(own.length - sums.size(), SparseRow.ZERO));
            for (int i = 0; i < own.length; i++) {
                sums.set(
                        i,
                        sums.get(i)
                                .plus(Objects.requireNonNull(multiples.get(quantities.get(k))), curve.of(own[i]), 0));
            }
        }
        return sums;
    }
}
