package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;

/** One estimate of a fit's terms, on its rows or on others like them, from which further ones can be fitted. */
public interface Refit {
    /** Returns the law, with its own parameters as fitted. */
    Distribution law();

    /** Returns the basis coefficients. */
    double[] beta();

    /** Returns the deviance, or the loss. */
    double deviance();

    /** Returns the log-likelihood; NaN if there is none. */
    double logLikelihood();

    /** Returns the deviance plus the penalty. */
    double objective();

    /** Returns the dispersion times the residual degrees of freedom. */
    double scatter();

    /** Says whether the likelihood has no finite maximum. */
    boolean isSeparated();

    /** Says whether an inequality is at its bound. */
    boolean isOnBound();

    /** Returns the count, weighted mean and range of its responses. */
    Moments moments();

    /** Returns the size of a change in η that matters. */
    double unit();

    /** Returns each column's effective degrees of freedom, with the binding constraints held. */
    double[] degreesOfFreedom();

    /** Returns the number of parameters that its rows determine, without the random effects. */
    int rank();

    /** Says whether its rows determine a linear function of β, which then involves no aliased coefficient. */
    boolean determines(SparseRow row);

    /**
     * Returns the map that takes a linear function of β to coordinates where the estimate, at unit dispersion and with
     * no constraint held, is standard normal.
     */
    UnaryOperator<double[]> whitening();

    /** Returns its law without its inequalities, with the errors that the user asked for. */
    SamplingLaw sampling();

    /** Returns it as a model, after a move along the directions that its rows do not determine. */
    ModelView displaced();

    /** Returns the linear predictor of each; with a generator, for groups whose random effects are drawn afresh. */
    double[] etas(Frame rows, @Nullable RandomGenerator random);

    /** Returns the fit in which one effect of a random term has no variance, or for −1 none of them has. */
    Refit withoutVariance(int term, int effect);

    /**
     * Returns twice the log of its likelihood's ratio to that fit's: the integrated likelihood, or else the restricted.
     */
    double varianceRatio(int term, int effect);

    /** Returns twice the fall in that log-likelihood, as a function of one random effect's standard deviation. */
    DoubleUnaryOperator deviationProfile(int term, int effect);

    /** Returns the standard deviation at which that effect would vary about as much as a group's estimate of it. */
    double deviationUnit(int term, int effect);

    /**
     * Returns the multiple of −2 log L that the objective is, if it is a likelihood with random effects integrated out.
     */
    OptionalDouble integratedScale();

    /** Returns it as a model without bands. */
    ModelView model();

    /** Fits the same rows under other constraints, from here and with the law's own parameters and λ as they are. */
    Refit under(List<Restriction> restrictions);

    /** Fits the same rows afresh under other constraints, with λ as it is. */
    Refit afresh(List<Restriction> restrictions);

    /** Fits other data afresh, with the knots, levels and λ as they are. Variances and ρ are estimated again. */
    Refit on(FittedData data, List<Restriction> restrictions);

    /** Returns about how many times as long it takes as a fit of the same rows without an integral. */
    int cost();
}
