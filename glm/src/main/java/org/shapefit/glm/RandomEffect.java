package org.shapefit.glm;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.GroupBasis;

/** A fitted random intercept or slope, on the scale of the link. Immutable. */
public final class RandomEffect {
    private final String label;
    private final GroupBasis basis;
    private final double[] beta;

    RandomEffect(String label, GroupBasis basis, double[] beta) {
        this.label = label;
        this.basis = basis;
        this.beta = beta;
    }

    /** Returns the term's label, such as {@code (1 | plant)}, by which its variance can be tested against zero. */
    public String label() {
        return label;
    }

    /** Returns the standard deviation of the groups' effects, by REML. */
    public double standardDeviation() {
        return basis.deviation() / basis.scale();
    }

    /** Returns each group's predicted effect, by its level; for nested groups, by their levels joined with colons. */
    public Map<String, Double> effects() {
        Map<String, Double> effects = new LinkedHashMap<>();
        for (int group = 0; group < beta.length && !basis.groups().factors().isEmpty(); group++) {
            effects.put(basis.groups().label(group), beta[group] / basis.scale());
        }
        return Collections.unmodifiableMap(effects);
    }

    @Override
    public String toString() {
        return label + ": standard deviation " + Spelling.rounded(standardDeviation());
    }
}
