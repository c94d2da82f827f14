package org.shapefit.glm.internal.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Keeps the rows that miss a predictor. The gap is filled with the column's typical value and gets an indicator, so for
 * a term in that column alone those rows have a coefficient of their own and do not touch the curve.
 */
public final class MissingLevels {
    /** The group of the rows that have none, among labels and among numbers. */
    private static final String NO_LABEL = "(missing)";

    private static final double NO_NUMBER = -Double.MAX_VALUE;

    private MissingLevels() {}

    /** Returns the columns in which a gap drops its row. */
    public static List<String> required(ModelSpec spec) {
        return spec.fills() == null
                ? spec.columns()
                : spec.withFormula(spec.formula().withTerms(List.of())).columns();
    }

    /** Returns the model with its fills, and with an indicator for each predictor that some of these rows miss. */
    public static ModelSpec of(ModelSpec spec, Frame rows) {
        if (spec.fills() == null) {
            return spec;
        }
        List<TermSpec> terms = new ArrayList<>(spec.formula().terms());
        Map<String, Serializable> fills = new HashMap<>();
        for (String name : Lists.filter(spec.columns(), Predicate.not(required(spec)::contains))) {
            Column column = rows.column(name);
            boolean grouping = spec.formula().terms().stream()
                    .allMatch(term -> term.variables().stream()
                                    .flatMap(Expression::columns)
                                    .noneMatch(name::equals)
                            || (term.isRandom() && term.subjects().contains(new Expression.Name(name))));
            Serializable typical = Inputs.typical(
                            column, rows.numbersOrOnes(spec.weighting().counts()))
                    .orElseThrow(() -> new IllegalArgumentException(
                            "column " + Spelling.quote(name) + " has no value in any row that can be fitted"));
            fills.put(name, !grouping ? typical : column instanceof Column.Labels ? NO_LABEL : NO_NUMBER);
            if (!grouping && IntStream.range(0, rows.size()).anyMatch(column::isMissing)) {
                terms.add(LinearSpec.of(new Missing(name), false));
            }
        }
        return spec.withFormula(
                        spec.formula().withTerms(terms.stream().distinct().toList()))
                .withFills(Map.copyOf(fills));
    }
}
