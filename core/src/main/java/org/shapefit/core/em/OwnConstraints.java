package org.shapefit.core.em;

import org.shapefit.core.Constraints;

/**
 * A model with linear constraints of its own, such as probabilities that sum to 1. They hold in every fit. Standard
 * errors and profiles allow for them, and a test does not count them as tested.
 *
 * <p>Numerical derivatives keep to the equalities, so the model need not be defined off them. An update should keep to
 * them too; otherwise {@link Em} imposes them, which is slower.
 */
@FunctionalInterface
public interface OwnConstraints {
    /** Returns the constraints. */
    Constraints ownConstraints();
}
