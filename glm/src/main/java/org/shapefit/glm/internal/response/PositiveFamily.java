package org.shapefit.glm.internal.response;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Link;

/** What the laws of positive, continuous responses share. */
abstract class PositiveFamily extends ExponentialFamily {
    /** The share of the overall mean in a starting mean, which keeps one tiny response from deciding the start. */
    private static final double SHRINKAGE = 0.1;

    PositiveFamily(String law, Link link, List<Link> links) {
        super(law, link, links);
    }

    @Override
    public final @Nullable String fault(double y) {
        return y > 0 ? null : "the " + name() + " family needs it above zero";
    }

    /** A mean is never zero, nor infinite, even where the deviance has a finite limit there. */
    @Override
    public final boolean excludes(double y, double edge) {
        return true;
    }

    @Override
    public final double startingMean(double y, double weight, double overall) {
        return (1 - SHRINKAGE) * y + SHRINKAGE * overall;
    }
}
