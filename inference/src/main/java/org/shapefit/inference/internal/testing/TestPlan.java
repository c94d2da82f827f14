package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.inference.internal.resampling.Resampler;

/**
 * How a hypothesis about a GLM will be tested, chosen before anything is fitted under it.
 *
 * @param term the one under test, or −1
 */
record TestPlan(FitView given, int term, SmallBasis basis, Reference reference) {
    /**
     * The large-sample laws want this many events for each parameter (Peduzzi and others, 1996), or the root of their
     * number if that is more, since each adds its own small bias to a deviance.
     */
    private static final int EVENTS_PER_PARAMETER = 10;

    /** They treat a negative binomial's size as known, which wants this many rows for each parameter. */
    private static final int ROWS_FOR_A_SIZE = 30;

    /** Beyond this product of rows and parameters, a simulated null would take minutes, so it is not the default. */
    private static final double MOST_SIMULATED = 20_000;

    /** The statistic, and the law that it is referred to. */
    enum Reference {
        /** Deviances, and their mixture laws. */
        MIXTURE,
        /** The same for a term too large to write its hypothesis as a matrix. */
        LARGE_TERM,
        /** Deviances, and samples of the null hypothesis. */
        SIMULATED,
        /** Distances in the model's covariance, for a loss on many rows. */
        WALD,
        /** Distances in the sandwich covariance. */
        SANDWICH
    }

    /** Chooses, given any statements under test, and adds what must be said of the choice to the findings. */
    static TestPlan of(
            FitView given,
            int term,
            Function<FitView, List<Restriction>> statements,
            Effort effort,
            Findings findings) {
        boolean sandwich = given.robustness().sandwich();
        Checks.require(
                effort.samples() == 0 || !sandwich,
                "a simulated null draws independent errors of one law, so it cannot go with robust or clustered errors");
        SmallBasis basis = SmallBasis.of(given, term, statements, findings);
        FitView fit = basis.fit();
        Reference reference;
        if (sandwich) {
            reference = Reference.SANDWICH;
        } else if (effort.samples() > 0 || needsSimulation(fit, findings)) {
            reference = Reference.SIMULATED;
        } else if (fit.model().law().isLoss()) {
            reference = Reference.WALD;
        } else {
            reference = term >= 0 && LargeTerm.suits(fit, term) ? Reference.LARGE_TERM : Reference.MIXTURE;
        }
        return new TestPlan(given, term, basis, reference);
    }

    /** Says whether the null is to be simulated by default, and warns where it should be and cannot. */
    private static boolean needsSimulation(FitView fit, Findings findings) {
        Distribution law = fit.model().law();
        int parameters = fit.best().rank();
        boolean affordable = (double) fit.count() * parameters * fit.best().cost() <= MOST_SIMULATED;
        boolean fewEvents = hasFewEvents(fit.events(), parameters);
        boolean roughSize = law.hasKnownDispersion()
                && law.ownParameters() > 0
                && fit.count() < (long) ROWS_FOR_A_SIZE * parameters;
        if (!fewEvents && !roughSize) {
            return law.isLoss() && affordable && !fit.sampling().isSandwich();
        }
        String cause = fewEvents
                ? "There are few events for " + Spelling.count(parameters, "parameter")
                : "The negative binomial's size comes from few rows";
        boolean drawable = fit.local().isPresent() && new Resampler(fit, List.of()).canDraw();
        if (drawable && affordable) {
            findings.notes().add(cause + ", so the null was simulated.");
            return true;
        }
        findings.warnings()
                .add(cause + ", so the large-sample laws may be poor"
                        + (drawable ? "; prefer a simulated null." : "."));
        return false;
    }

    /** Says whether there are too few events for the large-sample laws. */
    static boolean hasFewEvents(double events, int parameters) {
        return events < Math.max(EVENTS_PER_PARAMETER, Math.sqrt(parameters)) * parameters;
    }

    /** Says whether the term under test gave way to a small basis, whose misfit must not count against its shape. */
    boolean isReplaced() {
        return basis.sizes().containsKey(term);
    }
}
