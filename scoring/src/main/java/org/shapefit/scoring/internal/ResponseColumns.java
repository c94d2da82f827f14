package org.shapefit.scoring.internal;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.internal.data.CellText;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.spi.Access;

/**
 * Where a table holds the response of a model that has no formula.
 *
 * @param event the label that counts as 1, with every other as 0; null if the column holds numbers
 */
public record ResponseColumns(String column, @Nullable String event, Weighting weighting) implements Serializable {
    /**
     * The response of each row of a table.
     *
     * @param values with trials, the share of successes; NaN if the row lacks its response, weight, count or trials
     * @param weights the product of the weight, count and trials; 0 in such a row
     */
    public record Read(double[] values, double[] weights) {}

    /** Returns the columns that it reads. */
    public List<String> columns() {
        return Stream.concat(Stream.of(column), weighting.columns()).distinct().toList();
    }

    /** Reads a table, and refuses what a fit of this family would. */
    public Read read(Frame table, Family family) {
        Checks.require(
                event == null || weighting.trials() == null,
                "with --trials the response counts the events, so --event does not apply");
        Checks.require(
                weighting.trials() == null || Access.get().law(family).takesTrials(),
                "--trials needs a binomial family, but this is " + family);
        Frame used = table.only(columns()).with(column, new Column.Numbers(numbers(table)));
        Glm glm = Glm.of(new Expression.Name(column) + " ~ 1").withFamily(family);
        glm = weighting.weights() == null ? glm : glm.withWeights(weighting.weights());
        glm = weighting.counts() == null ? glm : glm.withCounts(weighting.counts());
        glm = weighting.trials() == null ? glm : glm.withTrials(weighting.trials());
        Access.get().filter(glm).informative(used.without(used.incomplete()));

        double[] y = used.numbers(column);
        double[] trials = used.numbersOrOnes(weighting.trials());
        double[] cases = Vectors.product(
                trials,
                Vectors.product(used.numbersOrOnes(weighting.weights()), used.numbersOrOnes(weighting.counts())));
        double[] values = Vectors.of(
                y.length, i -> Double.isNaN(y[i] + cases[i]) ? Double.NaN : cases[i] > 0 ? y[i] / trials[i] : 0);
        return new Read(values, Vectors.of(y.length, i -> Double.isNaN(values[i]) ? 0 : cases[i]));
    }

    private double[] numbers(Frame table) {
        Column given = table.column(column);
        if (event == null) {
            try {
                return table.numbers(column);
            } catch (IllegalArgumentException words) {
                throw new IllegalArgumentException(
                        words.getMessage() + "; for a yes-or-no outcome, name the event's label with --event", words);
            }
        }
        double truth = CellText.truth(event);
        String label = given instanceof Column.Labels
                ? event
                : Double.isNaN(truth) ? Levels.spelled(event) : Spelling.exact(truth);
        List<String> labels = IntStream.range(0, given.size())
                .mapToObj(given::label)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        // A table may hold no event at all, but then it has only the one other label.
        Checks.require(labels.size() < 2 || labels.contains(label), Spelling.unknown("event", event, labels));
        return Vectors.of(
                given.size(), row -> given.isMissing(row) ? Double.NaN : label.equals(given.label(row)) ? 1 : 0);
    }

    /** Returns its fields in a model file. */
    Fields save() {
        return new Fields()
                .put("column", column)
                .put("event", event)
                .put("weights", weighting.weights())
                .put("counts", weighting.counts())
                .put("trials", weighting.trials());
    }

    /** Reads what {@link #save} wrote. */
    static ResponseColumns read(Tree tree) {
        return new ResponseColumns(
                tree.get("column").text(),
                tree.text("event"),
                new Weighting(tree.text("weights"), tree.text("trials"), tree.text("counts"), false));
    }
}
