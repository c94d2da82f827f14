package org.shapefit.glm.internal.design;

import java.io.Serializable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.response.Law;

/**
 * A penalty on the likelihood, beside the roughness of the curves.
 *
 * @param strength the multiple of a ridge or lasso, as glmnet's λ; NaN if cross-validation is to choose it
 */
public record Shrinkage(Kind kind, double strength) implements Serializable {
    /** Plain maximum likelihood. */
    public static final Shrinkage NONE = new Shrinkage(Kind.NONE, 0);

    /** What is penalised, and how. */
    public enum Kind {
        NONE("no penalty"),
        /** Half the log determinant of the information is added to the log-likelihood. */
        FIRTH("Firth's penalty"),
        /** The squares of the standardised slopes. */
        RIDGE("a ridge penalty"),
        /** Their absolute values. */
        LASSO("a lasso penalty");

        private final String words;

        Kind(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** Returns the penalty that a user asks for next, which may replace only one of its own kind. */
    public Shrinkage then(Kind other, double otherStrength) {
        Checks.require(kind == Kind.NONE || kind == other, kind + " cannot go with " + other + "; choose one");
        return new Shrinkage(other, otherStrength);
    }

    /** Says whether it is a ridge or a lasso. */
    public boolean isOfSlopes() {
        return kind == Kind.RIDGE || kind == Kind.LASSO;
    }

    /** Says whether it is no sum of squares, so that a fit's working model must hold it. */
    public boolean isInWorkingModel() {
        return kind == Kind.FIRTH || kind == Kind.LASSO;
    }

    /** Refuses what it cannot go with. */
    void check(Law law, Dependence dependence, boolean random) {
        if (kind == Kind.NONE) {
            return;
        }
        Checks.require(!random, kind + " cannot go with random effects; use a factor, or clustered errors");
        Checks.require(
                kind != Kind.FIRTH || law.takesFirth(),
                kind
                        + " needs the binomial family with the logit, probit or cloglog link, or the poisson family with the log link, but this is "
                        + law.name() + " with the " + law.link() + " link");
        Checks.require(
                !law.isPartial(),
                kind + " cannot go with the " + law.name() + " family, whose rows have no held-out loss of their own");
        Checks.require(!law.isLoss(), kind + " needs a likelihood, which the " + law.name() + " loss lacks");
        Checks.require(
                kind != Kind.LASSO || !law.isBounded(),
                kind + " needs a link under which every mean is in range, such as log, but this is " + law.name()
                        + " with the " + law.link() + " link");
        dependence.checkIndependent(kind.toString());
    }

    /** Refuses a test, an interval or the like that would take shrunken slopes for plain estimates. */
    public void checkInference() {
        Checks.require(
                !isOfSlopes(),
                kind
                        + " biases the slopes on purpose, so there is no test, profile, bootstrap, inverse interval or GORIC under it; fit the model without it for those");
    }
}
