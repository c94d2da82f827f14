package org.shapefit.glm;

import java.util.List;
import org.shapefit.glm.internal.model.Interactions;

/** A pair of variables that {@link Glm#withInteractions} added to a model. Immutable. */
public final class Interaction {
    private final Interactions.Pair pair;

    Interaction(Interactions.Pair pair) {
        this.pair = pair;
    }

    /** Returns the two variables. */
    public List<String> variables() {
        return List.of(pair.first().label(), pair.second().label());
    }

    /** Returns the term that joins them, as a formula writes it. */
    public String term() {
        return pair.term().text();
    }

    /** Returns the share by which it lowered the held-out deviance of the model with the pairs before it. */
    public double gain() {
        return pair.gain();
    }

    /** Returns the standard error of that share. */
    public double standardError() {
        return pair.error();
    }

    @Override
    public String toString() {
        return term();
    }
}
