package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say how much each row matters; docs/weights.md says how they differ.
 *
 * @param weights multiply a row's log-likelihood, or divide its dispersion
 * @param trials of a binomial response
 * @param counts how many identical rows each stands for
 * @param weightsCountCases whether the weights are counts too, as whole ones are for an ordinal or censored response
 */
public record Weighting(
        @Nullable String weights,
        @Nullable String trials,
        @Nullable String counts,
        boolean weightsCountCases) implements Serializable {
    /** Every row counts once. */
    public static final Weighting NONE = new Weighting(null, null, null, false);

    /** Returns it with a column of weights, or none. */
    public Weighting withWeights(@Nullable String column) {
        return new Weighting(column, trials, counts, false);
    }

    /** Returns it with a column of trials. */
    public Weighting withTrials(String column) {
        return new Weighting(weights, column, counts, weightsCountCases);
    }

    /** Returns it with a column of counts, or none. */
    public Weighting withCounts(@Nullable String column) {
        return new Weighting(weights, trials, column, weightsCountCases);
    }

    /** Returns the columns that are given. */
    public Stream<String> columns() {
        return Stream.of(weights, trials, counts).filter(Objects::nonNull);
    }
}
