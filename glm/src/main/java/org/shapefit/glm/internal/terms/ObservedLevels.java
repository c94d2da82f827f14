package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Texts;
import org.shapefit.splines.internal.DistinctValues;

/** Finds the levels of a factor that occur in the rows. */
public final class ObservedLevels {
    private ObservedLevels() {}

    /** Returns them in the order that their file declares, or else sorted by code unit or by value. */
    public static List<String> sorted(Expression variable, Rows rows) {
        String tooMany = Spelling.quote(variable.label()) + " has more than " + TermContext.MOST_LEVELS
                + " levels, the limit for a factor; merge levels, or use it as a number";
        if (variable instanceof Expression.Name name && rows.isText(name.name(), true)) {
            Pass.OfBlock<Stream<String>> labels = block -> {
                Column.Labels text = (Column.Labels) block.column(name.name());
                return Arrays.stream(text.codes()).filter(code -> code >= 0).mapToObj(text.labels()::get);
            };
            Set<String> observed = new TreeSet<>(rows.aggregate(Pass.union(labels, TermContext.MOST_LEVELS, tooMany)));
            return Lists.union(
                    Lists.filter(rows.origin(name.name()).order(), observed::contains), List.copyOf(observed));
        }
        if (variable.isText(column -> rows.isText(column, true))) {
            return Texts.observed(variable, rows, TermContext.MOST_LEVELS, tooMany);
        }
        DistinctValues distinct = rows.distinct(variable);
        Checks.require(distinct.count() <= TermContext.MOST_LEVELS, tooMany);
        return Arrays.stream(distinct.all()).mapToObj(Spelling::exact).toList();
    }

    /** Returns them in the order that some term of the model declares, or else sorted. */
    static Levels of(Expression variable, TermContext context) {
        List<String> labels = sorted(variable, context.rows().forLevels(variable));
        if (context.isText(variable, true)) {
            LabelChecks.alike(new Levels(variable, labels), context);
        }
        List<String> given = spelled(context.declaredOrder(variable), variable, context);
        if (given.size() == 1) {
            String baseline = labels.get(new Levels(variable, labels).position(given.get(0)));
            return new Levels(variable, Lists.union(List.of(baseline), labels));
        }
        return new Levels(
                variable, given.isEmpty() ? labels : inOrder(labels, given, Spelling.quote(variable.label()), context));
    }

    /** Returns a user's labels as the data spell them; on a column of numbers, '1.0' is the level 1. */
    static List<String> spelled(List<String> given, Expression variable, TermContext context) {
        boolean text = context.isText(variable, true);
        return given.stream()
                .map(label -> text ? label : Levels.spelled(label))
                .distinct()
                .toList();
    }

    /** Returns the labels in a given order, which must have them all. */
    static List<String> inOrder(List<String> labels, List<String> given, String owner, TermContext context) {
        for (String label : labels) {
            if (!given.contains(label)) {
                throw new IllegalArgumentException("the data have the level " + Spelling.quote(label)
                        + ", which is not in levels: " + Spelling.list(given));
            }
        }
        List<String> absent = Lists.filter(given, label -> !labels.contains(label));
        if (!absent.isEmpty()) {
            context.warn(owner + " has no rows at " + Spelling.list(absent) + ", so the model cannot predict there.");
        }
        return Lists.filter(given, labels::contains);
    }
}
