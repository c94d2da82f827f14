package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/** The figures and sentences by which a fit is read, beyond those that fitting needs. */
public record Interpretation(Fit fit) {
    /** An unsmoothed term with more values than this is read from its chart. */
    private static final int MOST_LEVELS = 12;

    private Law law() {
        return fit.model().law();
    }

    private Inputs inputs() {
        return fit.model().predictor().inputs();
    }

    /** Returns the share of the null deviance that the model explains; NaN for times, whose deviance has no zero. */
    public double devianceExplained() {
        return law().isCensored()
                        || law().isPartial()
                        || !(fit.nullDeviance() > 0 && Double.isFinite(fit.nullDeviance()))
                ? Double.NaN
                : 1 - fit.estimate().deviance() / fit.nullDeviance();
    }

    /**
     * Returns the mean at each value of each short unsmoothed or ordered term, with the other terms at their averages
     * and no offset.
     */
    public Map<String, Map<String, Double>> levels() {
        Map<String, Map<String, Double>> levels = new LinkedHashMap<>();
        double[] beta = law().isPartial()
                ? FittedModel.coefficients(fit.estimate(), fit.separation.finite())
                : fit.estimate().beta();
        Predictor predictor = fit.design().predictor();
        for (int t = 0; t < predictor.terms().size(); t++) {
            List<String> labels = new FitTerm(fit, t).steps();
            if (labels.size() <= MOST_LEVELS && !labels.isEmpty()) {
                int first = predictor.first(t);
                double[] means = fit.separation.finite().populationMean(predictor);
                Arrays.fill(means, first, predictor.first(t + 1), 0);
                Map<String, Double> own = new LinkedHashMap<>();
                IntStream.range(0, labels.size())
                        .forEach(k -> own.put(labels.get(k), law().mean(Vectors.dot(means, beta) + beta[first + k])));
                levels.put(predictor.terms().get(t).label(), Collections.unmodifiableMap(own));
            }
        }
        return Collections.unmodifiableMap(levels);
    }

    /** Returns sentences on how to read the coefficients. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        List<BuiltTerm> terms = fit.design().terms();
        if (fit.model().coefficients().containsKey(Intercept.NAME)) {
            List<String> origins = IntStream.range(0, terms.size())
                    .mapToObj(this::origin)
                    .flatMap(List::stream)
                    .distinct()
                    .toList();
            notes.add("The intercept is the " + law().meaning()
                    + (origins.isEmpty() ? "" : " where " + Spelling.list(origins)) + ".");
        }
        if (law().isPartial()) {
            notes.add("There is no intercept. A prediction is the "
                    + law().ratio().toLowerCase(Locale.ROOT) + " to a row at the average of each term.");
        }
        if (law().isFalling()
                && terms.stream().anyMatch(term -> !term.restrictions().isEmpty())) {
            notes.add("The " + law().link()
                    + " link falls, so an increasing term lowers the mean and a decreasing one raises it.");
        }
        for (BuiltTerm term : terms) {
            for (Expression variable :
                    term.basis() instanceof ProductBasis product ? product.numbers() : List.<Expression>of()) {
                if (variable instanceof Missing missing && inputs().fills().containsKey(missing.column())) {
                    Serializable fill = Objects.requireNonNull(inputs().fills().get(missing.column()));
                    notes.add(missing + " compares the rows that miss it with those where it is "
                            + (fill instanceof Double number
                                    ? inputs().shown(new Expression.Name(missing.column()), number)
                                    : Spelling.quote(fill.toString()))
                            + ".");
                } else if (variable instanceof Expression.Name name && inputs().isDate(name.name())) {
                    notes.add("A slope in " + name.name() + " is per day.");
                }
            }
        }
        return Lists.union(notes, GroupChecks.notes(fit.estimate(), fit.model().predictor()));
    }

    /** Says where a term is zero. */
    private List<String> origin(int index) {
        BuiltTerm term = fit.design().terms().get(index);
        return term.spec().isRandom()
                ? List.of("the random effects are 0")
                : fit.design().isAnchored(index)
                        ? List.of(term.spec().label() + " is 0")
                        : term.basis().origin(inputs());
    }
}
