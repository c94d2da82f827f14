package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.splines.internal.DistinctValues;

/** The rows at one level of a factor. */
record LevelRows(Rows all, Levels levels, int level) implements Rows {
    private record Within<S extends Serializable>(Pass<S> pass, Levels levels, int level) implements Pass<S> {
        @Override
        public S empty() {
            return pass.empty();
        }

        @Override
        public S add(S result, Frame block) {
            int[] codes = levels.find(block);
            int[] rows = IntStream.range(0, codes.length)
                    .filter(row -> codes[row] == level)
                    .toArray();
            return rows.length == 0 ? result : pass.add(result, block.select(rows));
        }

        @Override
        public S merge(S first, S second) {
            return pass.merge(first, second);
        }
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
            Moments[] ranges = context.rows().forLevels(levels.variable()).aggregate(new Ranges(levels, variable, own));
            for (int level = 0; level < ranges.length; level++) {
                Checks.require(
                        ranges[level].least() < ranges[level].greatest(),
                        "level " + Spelling.quote(levels.labels().get(level)) + " of " + factor
                                + " has only one value of " + Spelling.quote(variable.label())
                                + ", so it can have no curve; drop or merge that level");
            }
        }
    }

    /** The pass for a variable's moments at each level; if it is a factor itself, those of its codes. */
    private record Ranges(
            Levels levels, Expression variable, @Nullable Levels own) implements Pass<Moments[]> {
        @Override
        public Moments[] empty() {
            return Collections.nCopies(levels.size(), Moments.NONE).toArray(Moments[]::new);
        }

        @Override
        public Moments[] add(Moments[] result, Frame block) {
            int[] codes = levels.find(block);
            double[] x = own == null
                    ? variable.evaluate(block)
                    : Arrays.stream(own.find(block)).asDoubleStream().toArray();
            for (int row = 0; row < x.length; row++) {
                result[codes[row]] = result[codes[row]].plus(new Moments(1, 1, x[row], x[row], x[row]));
            }
            return result;
        }

        @Override
        public Moments[] merge(Moments[] first, Moments[] second) {
            Arrays.setAll(first, level -> first[level].plus(second[level]));
            return first;
        }
    }

    @Override
    public <S extends Serializable> S aggregate(Pass<S> pass) {
        return all.aggregate(new Within<>(pass, levels, level));
    }

    @Override
    public <S extends Serializable> S aggregateByCluster(String column, Pass<S> pass) {
        return all.aggregateByCluster(column, new Within<>(pass, levels, level));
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
        Pass.Union<Double> values = new Pass.Union<>(
                block -> Arrays.stream(expression.evaluate(block)).mapToObj(x -> x + 0.0),
                TermContext.MOST_COEFFICIENTS,
                "level " + Spelling.quote(levels.labels().get(level)) + " has more than "
                        + TermContext.MOST_COEFFICIENTS + " distinct values; round the predictor or smooth it");
        return DistinctValues.of(aggregate(values).stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray());
    }
}
