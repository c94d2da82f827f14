package org.shapefit.inference;

import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.inference.internal.bands.HeldRow;

/**
 * The test of a fitted curve against the model that gives each dose its own mean. A small p-value says that the curve
 * misses the groups, so that a benchmark dose from it is in doubt. Immutable.
 *
 * <pre>{@code
 * double p = LackOfFit.of(fit, "dose").pValue();
 * }</pre>
 *
 * <p>The statistic is the likelihood ratio, referred to χ², or F where the family has a dispersion, which is then that
 * of the groups' means. Its degrees of freedom are the difference of the two models' effective ones, with the binding
 * constraints held (Wollan and Dykstra, 1986), and at least 1. Other terms stay in both models, with their λ and
 * constraints. If the dose interacts with factors, each of their cells has its own means.
 */
public final class LackOfFit {
    /** More values than this are a measurement, and no groups of a design. */
    private static final int MOST_GROUPS = 200;

    /** The χ² law of a deviance needs about this many observations, or events, in each group. */
    private static final int FOR_CHI_SQUARE = 5;

    /** With fewer events than this to a group, that law is rough. */
    private static final int FEW_EVENTS = 2;

    /** A curve that has all but this many of the means' degrees of freedom passes through them. */
    private static final double SATURATED = 1e-3;

    private final double statistic;
    private final double degrees;
    private final double residualDegrees;
    private final int groups;
    private final List<String> warnings;

    private LackOfFit(FitView curve, FitView means, int groups) {
        this.groups = groups;
        double spare = means.edf() - curve.edf();
        degrees = spare < SATURATED ? 0 : Math.max(1, spare);
        boolean known = curve.model().law().hasKnownDispersion();
        residualDegrees = known ? Double.POSITIVE_INFINITY : (double) means.count() - means.edf();
        Checks.require(
                known || means.dispersion() > 0,
                "a test of fit needs replicates that differ, but the groups' means fit every row");
        // A size or a scale is estimated in each model, so their deviances are not on one scale.
        double fall = known
                ? 2 * (means.best().logLikelihood() - curve.best().logLikelihood()) * bartlett(curve, means)
                : (curve.best().deviance() - means.best().deviance()) / means.dispersion() / degrees;
        statistic = degrees == 0 ? 0 : Math.max(0, fall);
        warnings = curve.events() < FEW_EVENTS * groups
                ? List.of("The groups have few events, so the p-value of the test of fit is rough.")
                : List.of();
    }

    /**
     * Many means leave a size or a scale too little spread, which inflates the ratio. This is Bartlett's factor for
     * that in a normal linear model, with the events as the rows of censored times.
     */
    private static double bartlett(FitView curve, FitView means) {
        Distribution law = curve.model().law();
        // The last coefficient of a law of times is its log scale, which a constraint may fix.
        double[] degrees = curve.best().degreesOfFreedom();
        boolean timed = law.isCensored() && !law.isPartial() && degrees[degrees.length - 1] > SATURATED;
        double rows = timed ? curve.events() : (double) curve.count();
        return timed || law.ownParameters() > 0 ? Math.max(0, 1 - (1 + (means.edf() + curve.edf()) / 2) / rows) : 1;
    }

    /**
     * Tests the terms in a column against the means at its values.
     *
     * @throws IllegalArgumentException if the model has no such column, its values have no replicates or are over 200,
     *     it interacts with another number, or the fit has a loss, robust or correlated errors, random effects, a lasso
     *     or a ridge
     */
    public static LackOfFit of(GlmFit fit, String column) {
        FitView view = Access.get().view(fit);
        view.checkInference();
        Distribution law = view.model().law();
        LocalFit local = view.local().orElseThrow();
        Checks.require(!law.isLoss(), "a test of fit needs a likelihood, which the " + law.name() + " loss lacks");
        Checks.require(
                !view.robustness().sandwich()
                        && !view.hasVariances()
                        && local.errorCovariance().isEmpty(),
                "a test of fit cannot go with robust or clustered errors, random effects or correlated errors");
        FittedData data = local.data();

        List<String> columns = cells(view.model(), HeldRow.column(view.model(), column), data.rows());
        List<Column> values = Lists.map(columns, data.rows()::column);
        int groups = (int) IntStream.range(0, data.rows().size())
                .mapToObj(row -> Lists.map(values, own -> String.valueOf(own.label(row))))
                .distinct()
                .count();
        double observations =
                law.takesTrials() || law.countsCases() ? Vectors.sum(data.totalWeights()) : (double) view.count();
        boolean replicated = (law.hasKnownDispersion() && law.ownParameters() == 0)
                ? Math.max(observations, Double.isFinite(view.events()) ? view.events() : 0) >= FOR_CHI_SQUARE * groups
                : view.count() > groups;
        String found = Spelling.quote(columns.get(0)) + " makes " + Spelling.count(groups, "group");
        Checks.require(
                replicated,
                "a test of fit needs replicates at the doses, but " + found + " of "
                        + Spelling.count(view.count(), "row"));
        Checks.require(
                groups > 1 && groups <= MOST_GROUPS,
                "a test of fit takes from 2 to " + MOST_GROUPS + " groups, but " + found);
        return new LackOfFit(view, view.withGroupMeans(columns), groups);
    }

    /** Returns the dose, and then the factors that share a term with it. */
    private static List<String> cells(ModelView model, String dose, Frame rows) {
        List<String> columns = List.of(dose);
        for (Effect term : Lists.filter(model.terms(), own -> own.columns().contains(dose))) {
            for (String other : term.columns()) {
                Checks.require(
                        other.equals(dose) || term.levels(other, rows).isPresent(),
                        "a test of fit needs groups, but " + term.label() + " also moves with the number "
                                + Spelling.quote(other));
            }
            columns = Lists.union(columns, term.columns());
        }
        return columns;
    }

    /** Returns the likelihood ratio, or F if the {@link #residualDegrees} are finite. */
    public double statistic() {
        return statistic;
    }

    /** Returns its degrees of freedom; 0 if the curve has as many as the means, and so nothing can be tested. */
    public double degrees() {
        return degrees;
    }

    /** Returns the degrees of freedom of F's denominator; infinite for a likelihood ratio. */
    public double residualDegrees() {
        return residualDegrees;
    }

    /** Returns the p-value, which is 1 if there are no degrees of freedom. */
    public double pValue() {
        return degrees == 0
                ? 1
                : Tails.scaledF(
                        Double.isFinite(residualDegrees) ? statistic * degrees : statistic, degrees, residualDegrees);
    }

    /** Returns sentences on anything that limits trust in the p-value. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the test on one line. The layout may change. */
    @Override
    public String toString() {
        String against = "Fit against the means of " + groups + " groups: ";
        if (degrees == 0) {
            return against + "the curve is as free as they are, so there is nothing to test";
        }
        boolean scaled = Double.isFinite(residualDegrees);
        return against + (scaled ? "F = " : "deviance = ") + Spelling.rounded(statistic, 4) + " on "
                + Spelling.rounded(degrees, 3)
                + (scaled ? " and " + Spelling.rounded(residualDegrees) : "") + " df, p "
                + (pValue() == 0 ? "< 1e-300" : "= " + Spelling.rounded(pValue(), 3));
    }
}
