package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Texts;
import org.shapefit.glm.internal.spi.Restriction;

/** The levels of a term that orders their effects, while it is built. */
record OrderedLevels(OptionSpec term, List<String> labels, TermContext context) {
    /** Counts with an open or merged last class, such as 0, 1, 2-3, 4+. */
    private static final Pattern COUNT_CLASS = Pattern.compile("\\d+(\\+|-\\d+)?");

    /** Says whether a curve's variable is text. Numbers with a stray word are refused, but for count classes. */
    static boolean isText(Expression variable, TermContext context) {
        try {
            return context.isText(variable, false);
        } catch (IllegalArgumentException doubt) {
            try {
                if (ObservedLevels.of(variable, context).labels().stream().allMatch(COUNT_CLASS.asMatchPredicate())) {
                    return true;
                }
            } catch (IllegalArgumentException tooMany) {
                doubt.addSuppressed(tooMany);
            }
            throw doubt;
        }
    }

    /** Returns the levels as a plain factor sorts them. */
    static OrderedLevels sorted(OptionSpec term, TermContext context) {
        return new OrderedLevels(
                term, ObservedLevels.of(term.variables().get(0), context).labels(), context);
    }

    /**
     * Returns the levels in the order that the term, the file or a cut gives, or else in one that their labels make
     * certain.
     */
    static OrderedLevels inOrder(OptionSpec term, TermContext context) {
        OrderedLevels observed = sorted(term, context);
        return new OrderedLevels(
                term,
                !observed.given().isEmpty() || term.options().has("levels")
                        ? observed.asGiven()
                        : context.isText(observed.variable(), true) ? observed.byLabels() : observed.labels,
                context);
    }

    private Expression variable() {
        return term.variables().get(0);
    }

    private List<String> option(String name) {
        return ObservedLevels.spelled(term.options().labels(name), variable(), context);
    }

    private List<String> given() {
        if (term.options().has("levels")) {
            return option("levels");
        }
        return variable() instanceof Expression.Name name
                ? context.rows().origin(name.name()).order()
                : Texts.order(variable());
    }

    private List<String> asGiven() {
        return ObservedLevels.inOrder(labels, given(), term.label(), context);
    }

    private List<String> byLabels() {
        return LabelOrder.of(labels)
                .orElseThrow(() -> new IllegalArgumentException(
                        "the order of the text labels is not clear; give it, as in levels=["
                                + Spelling.list(Lists.map(labels, Spelling::quote)) + "]"));
    }

    /** Returns the level that an option names. */
    int named(String option) {
        Checks.require(
                term.options().has(option), "name the " + option + ", as in " + option + "='" + labels.get(0) + "'");
        String given = option(option).get(0);
        if (!labels.contains(given)) {
            throw new IllegalArgumentException(Spelling.unknown(option, given, labels));
        }
        return labels.indexOf(given);
    }

    private String name(int level) {
        return variable().label() + "[" + labels.get(level) + "]";
    }

    /** Returns the constraint that one level's effect is at most another's. */
    Restriction below(int low, int high) {
        return Restriction.nonNegative(
                SparseRow.unit(high).plus(-1, SparseRow.unit(low), 0), name(low) + " = " + name(high));
    }

    /** Returns the term whose effects have a shape, with the levels that were given evenly spaced. */
    BuiltTerm shaped(Shape shape) {
        List<String> given = given();
        double[] positions =
                Vectors.of(labels.size(), level -> given.isEmpty() ? level : given.indexOf(labels.get(level)));
        List<Restriction> restrictions = new ArrayList<>();
        for (Shapes.Condition condition : Shapes.onPoints(shape, positions)) {
            List<String> names =
                    Arrays.stream(condition.row().index()).mapToObj(this::name).toList();
            restrictions.add(Restriction.nonNegative(
                    condition.row(),
                    condition.onSlope() ? String.join(" = ", names) : String.join(", ", names) + " lie on a line"));
        }
        return built(restrictions);
    }

    BuiltTerm built(List<Restriction> restrictions) {
        if (labels.size() == 1) {
            context.warn(term.label() + " has a constant predictor (one level), so it has no effect.");
        }
        return BuiltTerm.parametric(
                term,
                ProductBasis.ofFactors(List.of(new Levels(variable(), labels))),
                BuiltTerm.named(context.baselines(), labels.size(), this::name),
                restrictions);
    }
}
