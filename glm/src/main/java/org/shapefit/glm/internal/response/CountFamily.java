package org.shapefit.glm.internal.response;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/** What the laws of counts share. With {@code quasi}, the dispersion is estimated and there is no likelihood. */
abstract class CountFamily extends ExponentialFamily {
    /** A count may differ from a whole number by this share, as a proportion times its trials does. */
    private static final double WHOLE = 1e-7;

    final boolean quasi;

    CountFamily(String law, Link link, List<Link> links, boolean quasi) {
        super(quasi ? "quasi_" + law : law, link, links);
        this.quasi = quasi;
    }

    static boolean isWhole(double count) {
        return Math.abs(count - Math.rint(count)) <= WHOLE * Math.max(1, count);
    }

    /** Says whether a row's response stands for a whole count. */
    boolean isWholeCount(double y, double weight) {
        return isWhole(y);
    }

    @Override
    final boolean isDiscrete() {
        return true;
    }

    @Override
    public final boolean hasKnownDispersion() {
        return !quasi;
    }

    @Override
    public @Nullable String fault(double y) {
        return y >= 0 ? null : "a count must not be negative";
    }

    @Override
    public double startingMean(double y, double weight, double overall) {
        return y + (overall > 0 ? Math.min(overall, 0.5) : 0.5);
    }

    @Override
    public boolean canDraw(double weight) {
        return !quasi;
    }

    @Override
    public final double logLikelihood(Responses responses, double deviance) {
        return quasi ? Double.NaN : super.logLikelihood(responses, deviance);
    }

    @Override
    public final boolean isIntegrable() {
        return !quasi && super.isIntegrable();
    }

    @Override
    public List<String> warnings(Responses responses) {
        return !quasi && responses.sum((y, weight, second) -> isWholeCount(y, second) ? 0 : 1) > 0
                ? List.of(
                        "Some counts are not whole numbers, so the log-likelihood is only nominal; a quasi family may suit the data better.")
                : List.of();
    }

    @Override
    public boolean takesFirth() {
        return !quasi && hasUnitlessLink() && !isBounded();
    }

    /** The information is μ′²/V, and V′/V is 1/μ, less 1/(1 − μ) for a binomial. */
    @Override
    public final double logInformationSlope(double eta) {
        double mean = link.mean(eta);
        double slope = LinkDerivatives.first(link, eta, mean);
        return 2 * LinkDerivatives.second(link, eta, mean, slope) / slope
                - slope / mean
                + (takesTrials() ? slope / rest(eta) : 0);
    }

    @Override
    public final double events(Moments moments) {
        return moments.weight() * (takesTrials() ? Math.min(moments.mean(), 1 - moments.mean()) : moments.mean());
    }

    @Override
    public final String ratio() {
        return link != Link.LOG ? super.ratio() : takesTrials() ? "Risk ratio" : "Rate ratio";
    }
}
