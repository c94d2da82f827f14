package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/** What other modules may know of a law or loss with its link. */
public interface Distribution extends Serializable {
    /** Returns the name as users spell it, without the link. */
    String name();

    /** Returns the link. */
    Link link();

    /** Returns the nearest η whose mean is in range. */
    double clip(double eta);

    /** Returns the mean, held at the edge of its range where η is beyond it. */
    default double mean(double eta) {
        return link().mean(clip(eta));
    }

    /** Returns the deviance, or the loss, of a row of unit weight. */
    double deviance(double y, double eta);

    /** Returns the variance of a row of unit weight, at unit dispersion. */
    double variance(double eta);

    /** Says why a response is impossible, as the end of a sentence, or returns null. */
    @Nullable
    String fault(double y);

    /** Says whether the dispersion is 1. */
    boolean hasKnownDispersion();

    /** Says whether this is a loss, whose differences have no χ² law even after scaling. */
    boolean isLoss();

    /** Says whether this is least squares: normal errors and the identity link. */
    boolean isLeastSquares();

    /**
     * Says whether a response is its mean plus an error that could be any row's, so that residuals can be resampled.
     */
    boolean hasAdditiveErrors();

    /** Says whether a row's weight counts its trials, each of which is an observation. */
    boolean takesTrials();

    /** Returns how many parameters beside the coefficients the likelihood estimates: a dispersion, or a size. */
    int ownParameters();

    /**
     * Returns how many events some responses hold, by which large-sample theory for counts is judged: the total count,
     * or the rarer of successes and failures. It is infinite for a continuous law.
     */
    double events(Moments moments);

    /** Says whether responses can be drawn for a row of this weight. */
    boolean canDraw(double weight);

    /** Draws the mean of as many observations as the row's weight, if {@link #canDraw} allows it. */
    double draw(RandomGenerator random, double mean, double weight, double dispersion);

    /** Draws an error of the wild bootstrap from a row's own residual, such that the row's score has mean zero. */
    double wildError(RandomGenerator random, double residual);
}
