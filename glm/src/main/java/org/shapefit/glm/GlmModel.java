package org.shapefit.glm;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.RandomSpec;

/** A fitted model that can predict. It holds no rows. Immutable, and safe to share between threads. */
public final class GlmModel {
    final FittedModel model;

    GlmModel(FittedModel model) {
        this.model = model;
    }

    /**
     * Returns each row's mean on the scale of the response (for a binomial, the probability); NaN where a value is
     * missing. The table needs any offset's columns too; with an exposure of 1 the mean is a rate. Where the link would
     * take a new row's mean out of range, it is held at the edge. For an ordinal response it is the expected number of
     * the level, from 1. For times it is exp η, as in R's {@code survreg}: the lognormal's median, and the Weibull's
     * 63% quantile.
     *
     * @throws IllegalArgumentException if a column is absent, or a factor has a level that the fit did not see
     */
    public double[] predict(Table table) {
        return model.predict(table.frame);
    }

    /**
     * Returns each row's mean averaged over all the groups that could be drawn. Unless the link is the identity, that
     * is not the mean of a typical group, which {@link #population} gives. It needs no grouping column.
     *
     * @throws IllegalArgumentException under an inverse link, and as {@link #predict} does
     */
    public double[] predictAverage(Table table) {
        return model.average(model.law().meanTarget()).values(table.frame, new double[table.rows()]);
    }

    /** Returns each row's linear predictor, with any offsets. It throws as {@link #predict} does. */
    public double[] predictLink(Table table) {
        return model.link(table.frame);
    }

    /**
     * Returns the indices of the rows whose predictions rest on a coefficient that has no finite estimate, as
     * {@link Scorer#isUnbounded} judges it. It throws as {@link #predict} does.
     */
    public int[] unboundedRows(Table table) {
        return model.unboundedRows(table.frame);
    }

    /**
     * Returns the indices of the rows whose group the fit did not see, where groups differ. Each is predicted with
     * random effects of 0. To a {@link #population} model every group is new. It throws as {@link #predict} does.
     */
    public int[] newGroupRows(Table table) {
        double[] eta = model.linearPredictor().isRandom() ? model.etas(table.frame) : new double[0];
        double[] variances = model.unseenVariances(table.frame);
        return Vectors.which(eta.length, row -> !Double.isNaN(eta[row]) && variances[row] > 0);
    }

    /** Returns an ordinal response's levels, lowest first; empty for any other family. */
    public List<String> levels() {
        return model.law().levels();
    }

    /**
     * Returns, for each row, the probability of each of the {@link #levels}.
     *
     * @throws IllegalArgumentException unless the family is ordinal, and as {@link #predict} does
     */
    public double[][] predictProbabilities(Table table) {
        Checks.require(!levels().isEmpty(), "only the ordinal family has levels, but this is " + family());
        double[] eta = model.etas(table.frame);
        return Matrices.of(
                eta.length,
                i -> Vectors.of(levels().size(), level -> model.law().chance(level, eta[i])));
    }

    /**
     * Returns each row's probability of a level above this one.
     *
     * @throws IllegalArgumentException unless the family is ordinal and some level lies above, and as {@link #predict}
     *     does
     */
    public double[] predictAbove(Table table, String level) {
        return model.predict(table.frame, model.law().above(level));
    }

    /**
     * Returns the time by which this share of each row's like have had the event.
     *
     * @throws IllegalArgumentException unless the family is Cox, Weibull or lognormal and the share strictly between 0
     *     and 1, and as {@link #predict} does
     */
    public double[] predictQuantile(Table table, double share) {
        return model.timeQuantile(table.frame, share);
    }

    /**
     * Returns each row's probability of lasting beyond a time. A Cox model also reads the row's stratum, and gives NaN
     * after the last time at which it saw that stratum.
     *
     * @throws IllegalArgumentException unless the family is Cox, or Weibull or lognormal with a positive time, and as
     *     {@link #predict} does
     */
    public double[] predictSurvival(Table table, double time) {
        return model.survival(table.frame, time);
    }

    /** Returns the scale σ of the log times, for the Weibull and lognormal families. */
    public OptionalDouble scale() {
        return model.law().scale();
    }

    /**
     * Returns a term, by its label or by a column that is in no other shaped term.
     *
     * @throws IllegalArgumentException if no term or several fit the name
     */
    public FittedTerm term(String name) {
        return new FittedTerm(model.term(model.find(name)));
    }

    /** Returns the terms, without the intercept. */
    public List<FittedTerm> terms() {
        return IntStream.range(0, model.predictor().bases().size())
                .filter(t -> !model.predictor().terms().get(t).variables().isEmpty())
                .mapToObj(t -> new FittedTerm(model.term(t)))
                .toList();
    }

    /**
     * Returns the coefficients by name, in the order of the terms: {@code (Intercept)}, {@code x}, {@code group[B]}. A
     * spline's are numbered, as in {@code increasing(x).1}, and the curve is 0 at the lowest x.
     */
    public Map<String, Double> coefficients() {
        return model.coefficients();
    }

    /**
     * Returns the random effects: an intercept by its grouping, such as {@code plant} or {@code school:class}, and a
     * slope as in {@code age | plant}.
     */
    public Map<String, RandomEffect> randomEffects() {
        Map<String, RandomEffect> effects = new LinkedHashMap<>();
        Predictor predictor = model.predictor();
        predictor.randomEffects().forEach((t, basis) -> {
            RandomSpec term = (RandomSpec) predictor.terms().get(t);
            for (int a = 0; a < basis.width(); a++) {
                effects.put(
                        basis.key(a, term.grouping()),
                        new RandomEffect(term, basis, a, predictor.part(t, model.beta())));
            }
        });
        return Collections.unmodifiableMap(effects);
    }

    /**
     * Returns the model that predicts every row for a typical group, whose random effects are 0. It needs no grouping
     * column.
     */
    public GlmModel population() {
        return new GlmModel(model.population());
    }

    /** Returns the model with another rule for a level that the fit did not see. It is saved with the model. */
    public GlmModel withUnseen(Unseen rule) {
        return new GlmModel(model.with(rule));
    }

    /** Returns a scorer for single rows. Make it once, and use it from any thread. */
    public Scorer scorer() {
        return new Scorer(model);
    }

    /** Returns the formula. */
    public Formula formula() {
        return Formula.parse(model.formula());
    }

    /** Returns how it was fitted, with the fit's warnings; empty if it was read from a file that did not keep that. */
    public Optional<Provenance> provenance() {
        return Optional.ofNullable(model.provenance()).map(Provenance::new);
    }

    /** Returns the family. */
    public Family family() {
        return new Family(model.law());
    }

    @Override
    public String toString() {
        return model.formula() + " (" + family() + ")";
    }
}
