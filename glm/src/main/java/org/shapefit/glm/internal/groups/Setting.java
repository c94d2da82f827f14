package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A point at which the likelihood is integrated. Its <em>outer</em> parameters are the prior's, then any ψ of the
 * density. Vectors of derivatives have those first, and then the fixed coefficients.
 *
 * @param beta the fixed coefficients, with the law's own last
 * @param prior in the units of η, and not in multiples of the dispersion
 */
record Setting(double[] beta, GroupPrior prior, Density density) {
    /** Returns the outer parameters. */
    double[] outer() {
        return Vectors.concat(prior.parameters(), density.hasPsi() ? new double[] {density.psi()} : new double[0]);
    }

    /** Returns the point after a step in those. */
    Setting moved(double[] step) {
        double[] next = Vectors.step(outer(), 1, step);
        return new Setting(
                beta, prior.at(next, 1), density.hasPsi() ? density.withPsi(next[next.length - 1]) : density);
    }

    /** Returns the point with other coefficients. */
    Setting at(double[] other) {
        return new Setting(
                other,
                prior,
                density.withOwn(Arrays.copyOfRange(
                        other, other.length - density.law().ownNames().size(), other.length)));
    }

    /** Returns the size of a large change in each outer parameter. */
    double[] scales() {
        List<GroupPrior.Entry> entries = prior.entries();
        return Vectors.of(
                outer().length,
                k -> k == entries.size()
                        ? 2
                        : Math.max(
                                Math.sqrt(density.dispersion()),
                                Vectors.norm(prior.terms()
                                        .get(entries.get(k).term())
                                        .lower()[entries.get(k).row()])));
    }
}
