package org.shapefit.glm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.scorecard.PointScale;
import org.shapefit.glm.internal.scorecard.RatingTable;

/**
 * A fit as a rating table or a points scorecard: a base, and an effect for each band of each variable. Factors and
 * steps are tabled exactly. A curve gets a few bands with round edges, each at the curve's mean there, so a monotone
 * curve stays monotone. A term in two columns gets a two-way table. Immutable; it holds the fit and its rows.
 *
 * <pre>{@code
 * Scorecard card = Scorecard.of(fit).withPoints(600, 50, 20);
 * Table lines = card.table();
 * double[] points = card.pointsModel().predict(applicants);
 * }</pre>
 *
 * <p>The bands are chosen when a result is first asked for. That throws {@link IllegalArgumentException} for a term
 * that cannot be tabled, such as one in three columns, and for edges of a column that is no number in the model.
 */
public final class Scorecard {
    private static final int DEFAULT_BANDS = 10;
    private static final int MOST_BANDS = 100;

    private final Fit fit;
    private final int most;
    private final Map<String, double[]> edges;
    private final @Nullable PointScale points;
    private final Lazy<RatingTable> rated;

    private Scorecard(Fit fit, int most, Map<String, double[]> edges, @Nullable PointScale points) {
        this.fit = fit;
        this.most = most;
        this.edges = edges;
        this.points = points;
        rated = new Lazy<>(() -> Optional.of(new RatingTable(fit, most, edges, points)));
    }

    /** Returns a fit's rating table, with at most 10 bands to a curve. */
    public static Scorecard of(GlmFit fit) {
        return new Scorecard(fit.fit, DEFAULT_BANDS, Map.of(), null);
    }

    /**
     * Returns it with another limit on a curve's bands. The edges of step terms and the band of gaps do not count.
     *
     * @throws IllegalArgumentException unless it is from 2 to 100
     */
    public Scorecard withMostBands(int bands) {
        Checks.require(
                bands >= 2 && bands <= MOST_BANDS,
                "the most bands must be from 2 to " + MOST_BANDS + ", but is " + bands);
        return new Scorecard(fit, bands, edges, points);
    }

    /**
     * Returns it with one column's edges given. Each is the least value of the band above it; a date is in days since
     * 1970.
     *
     * @throws IllegalArgumentException unless they are finite and rising, and make at most 100 bands
     */
    public Scorecard withEdges(String column, double... rising) {
        double[] own = Vectors.map(Checks.finite("edges", rising), edge -> edge + 0.0);
        Checks.require(
                own.length < MOST_BANDS && IntStream.range(1, own.length).allMatch(k -> own[k - 1] < own[k]),
                "the edges of " + Spelling.quote(column) + " must rise, and make at most " + MOST_BANDS + " bands");
        Map<String, double[]> more = new LinkedHashMap<>(edges);
        more.put(column, own);
        return new Scorecard(fit, most, more, points);
    }

    /**
     * Returns it in whole points, which rise as the event becomes less likely. The effects, the {@link #model} and the
     * errors are then those of the rounded points.
     *
     * @param odds against the event at that score, such as 50 for 50 to 1
     * @param pointsToDouble how many more points double those odds
     * @throws IllegalArgumentException unless the model is binomial with the logit link, and the last two are positive
     */
    public Scorecard withPoints(double score, double odds, double pointsToDouble) {
        Law law = fit.model().law();
        Checks.require(
                law.takesTrials() && law.link() == Link.LOGIT,
                "points stand for odds, so they need a binomial family with the logit link, but this is " + law.name()
                        + " with the " + law.link() + " link");
        return new Scorecard(fit, most, edges, new PointScale(score, odds, pointsToDouble));
    }

    private RatingTable rated() {
        return Objects.requireNonNull(rated.get());
    }

    /**
     * Returns the base and then a row for each band. The columns are {@code variable} and {@code band}; with a two-way
     * table {@code variable2} and {@code band2}; {@code exposure}; {@code effect}, on the linear predictor; under a log
     * or logit link {@code relativity}; any {@code points}; and {@code note}, which marks each base level.
     *
     * <p>Exposure is weight times trials times count, and under a log or cloglog link times exp(offset). A table's base
     * level is the band that has most of it.
     */
    public Table table() {
        return new Table(rated().frame());
    }

    /** Returns the model that predicts by the table. It is scored, explained, saved and written as SQL as any is. */
    public GlmModel model() {
        return new GlmModel(rated().model());
    }

    /**
     * Returns the model whose prediction is a row's points.
     *
     * @throws IllegalArgumentException unless it is {@linkplain #withPoints in points}
     */
    public GlmModel pointsModel() {
        Checks.require(points != null, "the scorecard has no points; give their scale first (--points, or withPoints)");
        return new GlmModel(rated().points(Family.gaussian().law));
    }

    /** Returns the root mean square, over the fitted exposure, by which the table moves the linear predictor. */
    public double error() {
        return rated().error();
    }

    /** Returns the most that it moves it in a fitted row. */
    public double largestError() {
        return rated().largestError();
    }

    /** Returns the deviance of the fitted rows under the table, less that under the fit. */
    public double addedDeviance() {
        return rated().addedDeviance();
    }

    /** Returns sentences on how to read the table, and on its error. */
    public List<String> notes() {
        return List.copyOf(rated().notes());
    }
}
