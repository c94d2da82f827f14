package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.Robustness;

/**
 * A model and its rows, with any grouped binomial trials written as rows of 1 and of 0 that have counts. The likelihood
 * is the same, but each trial is now an observation, which can be counted and held out.
 */
record SingleTrials(ModelSpec spec, Rows rows) {
    /** The columns of each new row's outcome and count. No user's column has such a name. */
    private static final String OUTCOME = Frame.MARK + Frame.MARK + "outcome";

    private static final String COUNT = Frame.MARK + Frame.MARK + "trials";

    /**
     * Leaves the rows whole where the user has said that a row's trials may not be independent, by a quasi family or by
     * robust errors without clusters.
     */
    static SingleTrials of(ModelSpec spec, Rows rows) {
        Robustness asked = spec.dependence().asked();
        if (!(rows instanceof LocalRows local)
                || !spec.law().takesTrials()
                || !spec.law().hasKnownDispersion()
                || (asked.robust() && asked.clusters() == null)) {
            return new SingleTrials(spec, rows);
        }
        Frame grouped = local.frame();
        Observations observed = spec.outcome().read(grouped);
        if (spec.trials() == null && !hasTrialsAsWeights(spec.law(), observed)) {
            return new SingleTrials(spec, rows);
        }
        // Each row comes twice: first with its failures, and then with its successes.
        int size = 2 * grouped.size();
        double[] counts = Vectors.of(size, k -> {
            int row = k / 2;
            double share = k % 2 == 0 ? 1 - observed.y()[row] : observed.y()[row];
            return observed.counts()[row] * Math.rint(share * observed.second()[row]);
        });
        Frame single = grouped.select(IntStream.range(0, size).map(k -> k / 2).toArray())
                .with(OUTCOME, new Column.Numbers(Vectors.of(size, k -> k % 2)))
                .with(COUNT, new Column.Numbers(counts))
                .without(Vectors.where(size, k -> counts[k] == 0));
        String weights = spec.trials() == null ? null : spec.weighting().weights();
        return new SingleTrials(
                spec.withFormula(spec.formula().withResponse(new Expression.Name(OUTCOME), null))
                        .withResponse(
                                spec.law(), Weighting.NONE.withWeights(weights).withCounts(COUNT)),
                local.rewritten(single));
    }

    /**
     * Says whether the responses are proportions of their weights, as in R. Weights on 0 and 1 alone may be a survey's.
     */
    private static boolean hasTrialsAsWeights(Law law, Observations observed) {
        double[] y = observed.y();
        double[] weights = observed.second();
        return Arrays.stream(y).anyMatch(share -> share > 0 && share < 1)
                && IntStream.range(0, y.length).allMatch(row -> law.fault(y[row] * weights[row], weights[row]) == null);
    }
}
