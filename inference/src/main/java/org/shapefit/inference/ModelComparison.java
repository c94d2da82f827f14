package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.Robustness;

/** Rival fits of the same rows, with their scores and weights. Immutable. */
public final class ModelComparison {
    static final String LOG_LOSS = "Log loss";

    /** The same weights in another order may have sums that differ by this share. */
    private static final double SUM_ROUNDING = 1e-9;

    private final String criterion;
    private final List<GlmFit> fits;
    /** The scores on the scale of a deviance, which is this many times their own. */
    private final double[] scores;

    private final double scale;

    private final int best;

    ModelComparison(String criterion, List<GlmFit> fits, double[] scores, double scale, int best) {
        this.scale = scale;
        this.best = best;
        this.criterion = criterion;
        this.fits = List.copyOf(fits);
        this.scores = scores;
    }

    /**
     * Compares fits.
     *
     * @throws IllegalArgumentException if there is none, one has no likelihood, or they differ in their rows, their
     *     response, or what their likelihoods are of
     */
    public static ModelComparison of(InformationCriterion criterion, List<GlmFit> fits) {
        Checks.require(!fits.isEmpty(), "there is no fit to compare");
        LocalFit first = Access.get().view(fits.get(0)).local().orElseThrow();
        for (GlmFit fit : fits) {
            LocalFit own = Access.get().view(fit).local().orElseThrow();
            Checks.require(
                    tally(own.data()).equals(tally(first.data()))
                            && (Arrays.equals(
                                            own.data().responses(), first.data().responses())
                                    || own.responseLabel().equals(first.responseLabel())),
                    "the fits must have the same response on the same rows, but "
                            + fit.model().formula() + " differs from the first; drop the incomplete rows beforehand");
            checkSameLikelihood(fits.get(0), fit);
        }
        double[] scores = fits.stream().mapToDouble(criterion::of).toArray();
        return new ModelComparison(criterion.name(), fits, scores, 1, Vectors.whichMin(scores));
    }

    /** Refuses two fits of the same rows whose likelihoods are of different things. */
    private static void checkSameLikelihood(GlmFit first, GlmFit other) {
        FitView one = Access.get().view(first);
        FitView two = Access.get().view(other);
        Distribution law = one.model().law();
        Distribution own = two.model().law();
        String differs = ", but " + other.model().formula() + " differs from the first";
        if (law.isPartial() || own.isPartial()) {
            Checks.require(
                    law.name().equals(own.name()) && Set.copyOf(law.strata()).equals(Set.copyOf(own.strata())),
                    "a partial likelihood can be compared only with one of the same family, ties and strata" + differs);
        }
        // With no dispersion to absorb them, weights multiply the log-likelihood.
        if (law.hasKnownDispersion() && own.hasKnownDispersion()) {
            double weight = Vectors.sum(one.local().orElseThrow().data().totalWeights());
            double otherWeight = Vectors.sum(two.local().orElseThrow().data().totalWeights());
            Checks.require(
                    Math.abs(weight - otherWeight) <= SUM_ROUNDING * weight,
                    "the fits must have the same weights and trials" + differs);
        }
    }

    /** The same observations may come in another order, or counted in fewer rows. */
    private static Map<List<Double>, Double> tally(FittedData data) {
        Times times = data.times();
        return IntStream.range(0, data.counts().length)
                .boxed()
                .collect(Collectors.toMap(
                        i -> times == null
                                ? List.of(data.responses()[i])
                                : List.of(times.entry(i), times.lower()[i], times.upper()[i]),
                        i -> data.counts()[i],
                        Double::sum));
    }

    /**
     * Compares rival hypotheses about one model by GORIC. The model without any comes last, as a guard against all
     * being poor.
     */
    public static ModelComparison ofHypotheses(Glm model, Table table, List<Constraint> hypotheses) {
        List<Glm> rivals = Lists.concat(Lists.map(hypotheses, model::subjectTo), List.of(model));
        return of(InformationCriterion.GORIC, Lists.map(rivals, glm -> glm.fit(table)));
    }

    /** Returns the fits. */
    public List<GlmFit> fits() {
        return fits;
    }

    /** Returns each fit's score. */
    public double[] scores() {
        return Vectors.scaled(1 / scale, scores);
    }

    /**
     * Returns each fit's share of the evidence: exp(−score/2), or for a log loss the held-out likelihood, scaled to sum
     * to 1.
     */
    public double[] weights() {
        return weights(scores);
    }

    static double[] weights(double[] scores) {
        double least = Arrays.stream(scores).min().orElseThrow();
        double[] evidence = Vectors.map(scores, score -> score == least ? 1 : Math.exp((least - score) / 2));
        return Vectors.scaled(1 / Vectors.sum(evidence), evidence);
    }

    /** Returns sentences on anything that limits trust in the ranking. */
    public List<String> warnings() {
        Robustness errors = Access.get().view(best()).robustness();
        if (!errors.sandwich() || criterion.equals(LOG_LOSS)) {
            return List.of();
        }
        return List.of(criterion + " rests on the family's own variance and on independent rows, so errors that are "
                + errors.description()
                + " play no part in it, and it may favour too large a model. A search by log loss"
                + " judges held-out rows, and keeps a cluster's rows together.");
    }

    /** Returns the fit with the lowest score; from a search, the first ranked: the simplest of any that tie. */
    public GlmFit best() {
        return fits.get(best);
    }

    @Override
    public String toString() {
        double[] weights = weights();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Model", criterion, "Weight")));
        for (int k = 0; k < scores.length; k++) {

            table.add(List.of(
                    Access.get().view(fits.get(k)).summary().description(),
                    String.format(Locale.ROOT, scale == 1 ? "%.2f" : "%.5f", scores[k] / scale),
                    String.format(Locale.ROOT, "%.3f", weights[k])));
        }
        String rows = "Each model was fitted to the same " + Spelling.count(best().rows(), "row")
                + (best().dropped() > 0
                        ? ", without " + best().dropped() + " that miss a value which some model needs"
                        : "");
        return Spelling.columns(table) + rows + ".\n" + Spelling.warnings(warnings());
    }
}
