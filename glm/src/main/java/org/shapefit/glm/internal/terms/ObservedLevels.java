package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Levels;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.splines.internal.DistinctValues;

/** The pass that collects the labels which occur in a text column. */
record ObservedLevels(String column) implements Pass<TreeSet<String>> {
    /** Returns the levels that occur, sorted by code unit or by value. */
    static Levels of(Expression variable, TermContext context) {
        if (context.isText(variable, true)) {
            return new Levels(variable, List.copyOf(context.rows().aggregate(new ObservedLevels(variable.label()))));
        }
        DistinctValues distinct = context.rows().distinct(variable);
        checkCount(variable.label(), distinct.count());
        return new Levels(
                variable,
                Arrays.stream(distinct.all()).mapToObj(Spelling::exact).toList());
    }

    private static void checkCount(String name, long count) {
        if (count > TermContext.MOST_LEVELS) {
            throw new IllegalArgumentException(Spelling.quote(name) + " has more than " + TermContext.MOST_LEVELS
                    + " levels, the limit for a factor; merge levels, or use it as a number");
        }
    }

    @Override
    public TreeSet<String> empty() {
        return new TreeSet<>();
    }

    @Override
    public TreeSet<String> add(TreeSet<String> seen, Frame block) {
        Column.Labels text = (Column.Labels) block.column(column);
        Arrays.stream(text.codes())
                .distinct()
                .forEach(code -> seen.add(text.labels().get(code)));
        checkCount(column, seen.size());
        return seen;
    }

    @Override
    public TreeSet<String> merge(TreeSet<String> first, TreeSet<String> second) {
        first.addAll(second);
        checkCount(column, first.size());
        return first;
    }
}
