package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.DistinctValues;

/** The rows at one level of a factor. */
record LevelRows(Rows all, Levels levels, int level) implements Rows {
    private <S extends Serializable> Pass<S> within(Pass<S> pass) {
        Levels factor = levels;
        int own = level;
        Pass.Addition<S, Frame> adder = (result, block) -> {
            int[] codes = factor.find(block);
            int[] rows = Vectors.which(codes.length, row -> codes[row] == own);
            return rows.length == 0 ? result : pass.add(result, block.select(rows));
        };
        return new Pass.Of<>(pass::empty, adder, pass::merge);
    }

    /** Refuses a level whose rows cannot show a curve, given any levels that the user declared. */
    static void check(TermContext context, Levels levels, TermSpec inner, List<String> declared) {
        TermContext.checkSize(
                "its basis",
                2.0 * levels.size(),
                TermContext.MOST_COEFFICIENTS,
                "merge levels; a number after by needs no factor()");
        String factor = Spelling.quote(levels.variable().label());
        for (String label : ObservedLevels.spelled(declared, levels.variable(), context)) {
            Checks.require(
                    levels.labels().contains(label),
                    "level " + Spelling.quote(label) + " of " + factor + " has no rows, so it can have no curve");
        }
        for (Expression variable : inner.variables()) {
            Levels own = inner.factors().contains(variable) || context.isText(variable, true)
                    ? ObservedLevels.of(variable, context)
                    : null;
            Moments[] ranges = context.rows().forLevels(levels.variable()).aggregate(ranges(levels, variable, own));
            for (int level = 0; level < ranges.length; level++) {
                Checks.require(
                        ranges[level].least() < ranges[level].greatest(),
                        "level " + Spelling.quote(levels.labels().get(level)) + " of " + factor
                                + " has only one value of " + Spelling.quote(variable.label())
                                + ", so it can have no curve; drop or merge that level");
            }
        }
    }

    /** Returns the pass for a variable's moments at each level; if it is a factor itself, those of its codes. */
    private static Pass<Moments[]> ranges(Levels levels, Expression variable, @Nullable Levels own) {
        Pass.Adder<Moments[]> adder = (result, block) -> {
            int[] codes = levels.find(block);
            double[] x = own == null
                    ? variable.evaluate(block)
                    : Arrays.stream(own.find(block)).asDoubleStream().toArray();
            for (int row = 0; row < x.length; row++) {
                result[codes[row]] = result[codes[row]].plus(new Moments(1, 1, x[row], x[row], x[row]));
            }
        };
        return Pass.inPlace(
                () -> Collections.nCopies(levels.size(), Moments.NONE).toArray(Moments[]::new),
                adder,
                (first, second) -> {
                    Arrays.setAll(first, level -> first[level].plus(second[level]));
                    return first;
                });
    }

    @Override
    public <S extends Serializable> S aggregate(Pass<S> pass) {
        return all.aggregate(within(pass));
    }

    @Override
    public <S extends Serializable> S aggregateByCluster(String column, Pass<S> pass) {
        return all.aggregateByCluster(column, within(pass));
    }

    @Override
    public boolean isText(String column, boolean declared) {
        return all.isText(column, declared);
    }

    @Override
    public boolean isDate(String column) {
        return all.isDate(column);
    }

    @Override
    public DistinctValues distinct(Expression expression) {
        String tooMany = "level " + Spelling.quote(levels.labels().get(level)) + " has more than "
                + TermContext.MOST_COEFFICIENTS + " distinct values; round the predictor or smooth it";
        return DistinctValues.of(union(expression::evaluate, TermContext.MOST_COEFFICIENTS, tooMany));
    }

    @Override
    public Origin origin(String column) {
        return all.origin(column);
    }
}
