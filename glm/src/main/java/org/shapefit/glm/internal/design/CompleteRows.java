package org.shapefit.glm.internal.design;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Gaps;
import org.shapefit.glm.internal.data.Rows;

/**
 * Chooses the rows that a model can be fitted to.
 *
 * @param columns those whose gaps are not filled
 * @param variables the formula's, and the columns of the options
 */
public record CompleteRows(Rows.Filter outcome, List<String> columns, List<Expression> variables)
        implements Rows.Filter {
    /** Returns the rule of a model. */
    public static CompleteRows of(ModelSpec spec) {
        Stream<String> options = Stream.concat(
                spec.weighting().columns(),
                Stream.of(
                                spec.dependence().asked().clusters(),
                                spec.dependence().time())
                        .filter(Objects::nonNull));
        return new CompleteRows(
                // Cross-validation takes clusters for its folds even beside errors that would refuse them.
                spec.withDependence(spec.dependence().forPredictions()).outcome(),
                MissingLevels.required(spec),
                Stream.concat(spec.formula().expressions(), options.map(Expression.Name::new))
                        .toList());
    }

    @Override
    public BitSet incomplete(Frame rows) {
        return Gaps.incomplete(rows.only(columns), variables);
    }

    @Override
    public Frame informative(Frame complete) {
        return outcome.informative(complete);
    }

    /**
     * Returns the rule for a source that cannot fill gaps. It refuses those that would be a bin, where dropping them
     * would give another fit.
     */
    public static Rows.Filter unfilled(ModelSpec spec) {
        return new Unfilled(of(spec), MissingLevels.binned(spec));
    }

    private record Unfilled(CompleteRows rule, List<String> binned) implements Rows.Filter {
        @Override
        public BitSet incomplete(Frame rows) {
            for (String name : binned) {
                Checks.require(
                        IntStream.range(0, rows.size()).noneMatch(rows.column(name)::isMissing),
                        "column " + Spelling.quote(name)
                                + " has missing values, and Spark fits have no bin for them; drop or fill those rows first");
            }
            return rule.incomplete(rows);
        }

        @Override
        public Frame informative(Frame complete) {
            return rule.informative(complete);
        }
    }
}
