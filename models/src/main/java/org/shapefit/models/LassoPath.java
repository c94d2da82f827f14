package org.shapefit.models;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * The fits of a {@link CensoredLasso}, numbered from 0 by falling penalty. They have no standard errors, which
 * selection would make wrong. Immutable.
 */
public final class LassoPath {
    private final List<String> names;
    private final double[] penalties;
    private final double[][] coefficients;
    private final double[] losses;
    private final double @Nullable [] heldOut;
    private final List<String> warnings;

    LassoPath(
            List<String> names,
            double[] penalties,
            double[][] coefficients,
            double[] losses,
            double @Nullable [] heldOut,
            List<String> warnings) {
        this.names = names;
        this.penalties = penalties;
        this.coefficients = coefficients;
        this.losses = losses;
        this.heldOut = heldOut;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns the penalties. */
    public double[] penalties() {
        return penalties.clone();
    }

    /** Returns one fit's coefficients, in the order and units of the predictors. */
    public double[] coefficients(int fit) {
        return coefficients[fit].clone();
    }

    /** Returns the names of the predictors whose coefficients are not 0 in one fit. */
    public List<String> selected(int fit) {
        return IntStream.range(0, names.size())
                .filter(j -> coefficients[fit][j] != 0)
                .mapToObj(names::get)
                .toList();
    }

    /** Returns each fit's smoothed Gehan loss, without the penalty. */
    public double[] losses() {
        return losses.clone();
    }

    /**
     * Returns each penalty's unsmoothed Gehan loss on held-out rows, as a mean over the folds.
     *
     * @throws IllegalStateException unless {@link CensoredLasso#withFolds} was set
     */
    public double[] heldOutLosses() {
        if (heldOut == null) {
            throw new IllegalStateException("the path was not cross-validated; call withFolds before fit");
        }
        return heldOut.clone();
    }

    /** Returns the number of the fit with the least of the {@link #heldOutLosses}, and throws as that does. */
    public int best() {
        double[] all = heldOutLosses();
        return IntStream.range(0, all.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> all[k]))
                .orElseThrow();
    }

    /** Returns sentences on anything that limits trust in the fits. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns a table with a row for each fit, and any warnings. The layout may change. */
    @Override
    public String toString() {
        List<String> fits = IntStream.range(0, penalties.length)
                .mapToObj(k -> k + (heldOut != null && k == best() ? " (best)" : ""))
                .toList();
        return Names.table(
                        fits,
                        List.of("penalty", "loss", "predictors"),
                        penalties,
                        losses,
                        Vectors.of(penalties.length, k -> selected(k).size()))
                + Spelling.warnings(warnings);
    }
}
