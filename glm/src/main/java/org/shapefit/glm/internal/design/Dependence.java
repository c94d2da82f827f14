package org.shapefit.glm.internal.design;

import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Robustness;

/**
 * What a user said of a model's errors, beyond its family.
 *
 * @param covariance theirs up to a factor, with one row for each row of the data
 * @param time the column along which they are serially correlated. Any clusters are then the separate series
 * @param neverSeries whether the clusters were named for clustered errors, and so cannot be those series
 * @param predictionsOnly whether no standard errors are wanted, as in a fold
 */
public record Dependence(
        double @Nullable [][] covariance,
        @Nullable String time,
        Robustness asked,
        boolean neverSeries,
        boolean predictionsOnly)
        implements Serializable {
    static final Dependence NONE = new Dependence(null, null, Robustness.NONE, false, false);

    /** Returns it with a covariance. */
    public Dependence withCovariance(double[][] errors) {
        return new Dependence(errors, time, asked, neverSeries, predictionsOnly);
    }

    /** Returns it with serial correlation along a column. */
    public Dependence withTime(String column) {
        return new Dependence(covariance, column, asked, neverSeries, predictionsOnly);
    }

    /** Returns it with other standard errors. */
    public Dependence with(Robustness other) {
        return new Dependence(covariance, time, other, neverSeries, predictionsOnly);
    }

    /** Returns it with a column that groups the rows: into series under serial errors, and otherwise into clusters. */
    public Dependence withGroups(String column) {
        return with(new Robustness(asked.robust(), column));
    }

    /** Returns it with errors that are clustered by a column. */
    public Dependence withClusteredErrors(String column) {
        return new Dependence(covariance, time, new Robustness(asked.robust(), column), true, predictionsOnly);
    }

    /** Returns it for a fit that is only to predict. */
    public Dependence forPredictions() {
        return new Dependence(covariance, time, asked, neverSeries, true);
    }

    /** Says whether rows share, within clusters, what the model does not describe. */
    public boolean isClustered() {
        return time == null && asked.clusters() != null;
    }

    Robustness robustness() {
        return time == null && !predictionsOnly ? asked : Robustness.NONE;
    }

    Dependence without(BitSet dropped, int rows) {
        if (covariance == null) {
            return this;
        }
        Checks.require(covariance.length == rows, "the covariance must have one row for each of the table's " + rows);
        return withCovariance(Matrices.select(covariance, Vectors.which(rows, row -> !dropped.get(row))));
    }

    /** Refuses what cannot go together. */
    void check(Law law, Weighting weighting, boolean random) {
        Checks.require(
                weighting.counts() == null || (covariance == null && time == null),
                "counts cannot go with " + (time == null ? "an error covariance" : "AR(1) errors")
                        + ", under which no two rows are alike; for a mean of several readings use weights");
        Checks.require(
                covariance == null || weighting.weights() == null,
                "an error covariance cannot go with weights; put them in it");
        Checks.require(
                covariance == null || !asked.sandwich(),
                "give either an error covariance or robust or clustered errors, not both");
        Checks.require(
                (covariance == null && time == null) || law.isLeastSquares(),
                (time == null ? "an error covariance needs" : "AR(1) errors need")
                        + " the Gaussian family with the identity link, but this is " + law.name() + " with the "
                        + law.link() + " link");
        Checks.require(
                time == null || (covariance == null && !asked.robust()),
                "AR(1) errors cannot go with robust errors or a given covariance");
        Checks.require(
                time == null || !neverSeries,
                "AR(1) errors cannot go with clustered errors; name separate series with withSerialErrors(time, series)");
        Checks.require(
                !law.hasMatchedSets() || !robustness().sandwich(),
                "the conditional family cannot go with robust or clustered errors; it already allows for what a set's rows share");
        Checks.require(
                !random || !robustness().sandwich(),
                "random effects cannot go with robust or clustered errors; they already allow for their groups");
    }

    /** Refuses correlated errors for a feature that holds out rows. */
    public void checkIndependent(String feature) {
        Checks.require(
                covariance == null && time == null,
                feature + " cannot go with " + (time == null ? "an error covariance" : "AR(1) errors")
                        + ", under which held-out rows are not independent of the fitted ones");
    }
}
