package org.shapefit.glm;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.terms.RandomSpec;

/** A fitted random intercept or slope, on the scale of the link. Immutable. */
public final class RandomEffect {
    private final RandomSpec term;
    private final GroupBasis basis;
    private final int effect;
    private final double[] beta;

    RandomEffect(RandomSpec term, GroupBasis basis, int effect, double[] beta) {
        this.term = term;
        this.basis = basis;
        this.effect = effect;
        this.beta = beta;
    }

    /**
     * Returns its term's label, such as {@code (1 | plant)}, by which the term's variance can be tested against zero.
     */
    public String label() {
        return term.label();
    }

    /**
     * Returns the standard deviation of the groups' effects: by REML for least squares, and else by maximum likelihood.
     */
    public double standardDeviation() {
        return basis.deviation(effect);
    }

    /**
     * Returns its correlations with the other effects of its term, by their names in {@link GlmModel#randomEffects}.
     * One with an effect that does not vary is left out.
     */
    public Map<String, Double> correlations() {
        Map<String, Double> correlations = new LinkedHashMap<>();
        for (int other = 0; other < basis.width(); other++) {
            if (other != effect && !Double.isNaN(basis.correlation(effect, other))) {
                correlations.put(basis.key(other, term.grouping()), basis.correlation(effect, other));
            }
        }
        return Collections.unmodifiableMap(correlations);
    }

    /** Returns each group's predicted effect, by its level; for nested groups, by their levels joined with colons. */
    public Map<String, Double> effects() {
        Map<String, Double> effects = new LinkedHashMap<>();
        double[] named = basis.named(effect);
        for (int group = 0;
                group < basis.groups().size() && !basis.groups().factors().isEmpty();
                group++) {
            effects.put(
                    basis.groups().label(group),
                    Vectors.dot(named, Arrays.copyOfRange(beta, group * named.length, (group + 1) * named.length)));
        }
        return Collections.unmodifiableMap(effects);
    }

    @Override
    public String toString() {
        return (basis.width() == 1 ? label() : basis.key(effect, term.grouping())) + ": standard deviation "
                + Spelling.rounded(standardDeviation());
    }
}
