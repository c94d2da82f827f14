package org.shapefit.core.em;

import java.util.List;
import java.util.random.RandomGenerator;

/** A likelihood that can draw new data, so that a test can simulate its null hypothesis. */
@FunctionalInterface
public interface Generative {
    /**
     * Returns the same model, with the same parameters, for new data drawn at θ. The design stays: sample sizes,
     * covariates and which values are missing. It may be called from several threads at once.
     */
    Objective draw(double[] theta, RandomGenerator random);

    /**
     * Returns more starts, suited to this model's own data, if the likelihood can have several maxima; by default none.
     * A simulated test searches from them in the observed data and in every sample alike.
     */
    default List<double[]> starts(RandomGenerator random) {
        return List.of();
    }

    /**
     * Says whether the data clearly identify every parameter at θ, as the χ² laws need; by default they do. If not at
     * the fit of a null hypothesis, its test is simulated. A test finds an information that is exactly singular by
     * itself, so this is for doubtful cases, such as a mixture that fits no better than one with fewer components.
     */
    default boolean isIdentified(double[] theta) {
        return true;
    }
}
