package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.ObservedLevels;
import org.shapefit.glm.internal.terms.SurfaceSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * The terms by which two of a model's variables may interact, so that every declared shape holds for the whole
 * prediction. A sum of terms that each have a shape in x has it too. Each new term may also carry some of the main
 * effects, so no function with the shapes is ruled out.
 */
public final class PairTerms {
    /** A factor with more levels would give more curves than anyone reads. */
    private static final int MOST_LEVELS = 12;

    /** The functions along each side of a surface. The main effects hold the fine detail. */
    private static final double SIDE = 6;

    /** The functions in each level's curve. */
    private static final double CURVE = 10;

    /** The highest degree at which the conditions for a monotone spline are exact and few. */
    private static final double DEGREE = 2;

    /**
     * A variable that may take part.
     *
     * @param shape what the whole prediction must have in it
     * @param levels if it is a factor, or a number with two values and no shape
     */
    public record Variable(
            Expression expression,
            @Nullable Shape shape,
            @Nullable Levels levels) {}

    private PairTerms() {}

    /**
     * Returns the variables that have one term to themselves, which is a slope, a factor or a smooth curve. A variable
     * that a constraint names takes part only if that is the sign of its slope.
     */
    public static List<Variable> variables(ModelSpec spec, Design design, Rows rows) {
        List<Restriction> stated = design.restrictions(term -> false, spec.constraints());
        List<Variable> variables = new ArrayList<>();
        for (int t = 0; t < design.terms().size(); t++) {
            BuiltTerm term = design.terms().get(t);
            int index = t;
            if (isAlone(term.spec(), design)) {
                List<Restriction> own = Lists.filter(stated, one -> design.involves(List.of(one), index));
                variable(term, own, rows).ifPresent(variables::add);
            }
        }
        return variables;
    }

    private static boolean isAlone(TermSpec term, Design design) {
        if (term.isRandom()
                || term.isBinned()
                || term.variables().size() != 1
                || term.variables().get(0) instanceof Missing) {
            return false;
        }
        Set<String> columns = term.variables().get(0).columns().collect(Collectors.toSet());
        return design.predictor().terms().stream()
                        .filter(other -> !other.isRandom())
                        .filter(other -> other.variables().stream()
                                .anyMatch(own -> !(own instanceof Missing)
                                        && own.columns().anyMatch(columns::contains)))
                        .count()
                == 1;
    }

    private static Optional<Variable> variable(BuiltTerm term, List<Restriction> stated, Rows rows) {
        TermSpec spec = term.spec();
        Expression x = spec.variables().get(0);
        if (spec instanceof LinearSpec && !term.basis().factors().isEmpty()) {
            Levels levels = term.basis().factors().get(0);
            return Optional.of(new Variable(x, null, levels))
                    .filter(factor -> stated.isEmpty() && levels.size() > 1 && levels.size() <= MOST_LEVELS);
        }
        Shape shape = spec.curveShape();
        if (term.isSlope() && stated.size() == 1 && sign(stated.get(0)) != 0) {
            shape = sign(stated.get(0)) > 0 ? Shape.INCREASING : Shape.DECREASING;
        } else if (!stated.isEmpty() || !(term.isSlope() || isSmoothCurve(term))) {
            return Optional.empty();
        }
        long values = rows.distinct(x).count();
        Levels two = values == 2 && shape == null ? new Levels(x, ObservedLevels.sorted(x, rows)) : null;
        return values < 2 ? Optional.empty() : Optional.of(new Variable(x, shape, two));
    }

    private static boolean isSmoothCurve(BuiltTerm term) {
        return term.spec() instanceof CurveSpec curve
                && term.basis().curve().isPresent()
                && !curve.isUnsmoothed()
                && curve.shapedStretch().isEmpty();
    }

    /** Returns the sign that a constraint gives one coefficient, or 0 if it says anything else. */
    private static int sign(Restriction restriction) {
        double[] entries = Arrays.stream(restriction.row().value())
                .filter(value -> value != 0)
                .toArray();
        int side = restriction.lower() == 0 && Double.isInfinite(restriction.upper())
                ? 1
                : restriction.upper() == 0 && Double.isInfinite(restriction.lower()) ? -1 : 0;
        return entries.length == 1 ? side * (int) Math.signum(entries[0]) : 0;
    }

    /** Returns the term for a pair: cells for two factors, a curve for each level of one, or else a surface. */
    public static Optional<TermSpec> of(Variable first, Variable second, Rows rows) {
        if (first.levels != null && second.levels != null) {
            return Optional.of(plain(first, rows).times(plain(second, rows)));
        }
        if (first.levels != null || second.levels != null) {
            Variable number = first.levels == null ? first : second;
            Expression factor = (first.levels == null ? second : first).expression;
            CurveSpec curve = new CurveSpec(number.expression, number.shape, sized(CURVE));
            return Optional.of(new BySpec(curve, LinearSpec.of(factor, !isText(factor, rows))));
        }
        // Beyond the data a bend must go on along its tangent, which could undo a shape in the other variable.
        if (first.shape != null
                && second.shape != null
                && (first.shape.curvature() != 0 || second.shape.curvature() != 0)) {
            return Optional.empty();
        }
        List<Variable> both = List.of(first, second);
        List<Expression> variables = Lists.map(both, Variable::expression);
        TermOptions options = sized(SIDE);
        if (first.shape == second.shape && (first.shape == null || first.shape.curvature() == 0)) {
            return Optional.of(
                    new SurfaceSpec(first.shape == null ? "smooth" : first.shape.toString(), variables, options));
        }
        List<String> shapes = Lists.map(both, one -> one.shape == null ? TermOptions.NO_SHAPE : one.shape.toString());
        return Optional.of(new SurfaceSpec("surface", variables, options.with("shapes", shapes)));
    }

    private static boolean isText(Expression variable, Rows rows) {
        return variable instanceof Expression.Name name && rows.isText(name.name(), true);
    }

    private static LinearSpec plain(Variable factor, Rows rows) {
        return LinearSpec.of(
                factor.expression,
                !isText(factor.expression, rows)
                        && Objects.requireNonNull(factor.levels).size() > 2);
    }

    private static TermOptions sized(double functions) {
        return TermOptions.NONE.with("k", functions).with("degree", DEGREE);
    }
}
