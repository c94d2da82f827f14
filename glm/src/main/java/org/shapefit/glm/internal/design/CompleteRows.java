package org.shapefit.glm.internal.design;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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
                spec.outcome(),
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
}
