package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.response.ExponentialFamily;
import org.shapefit.glm.internal.response.Fitting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.working.Problem;

/** The figures and sentences by which a fit is read, beyond those that fitting needs. */
public record Reading(Fit fit) {
    /** An unsmoothed term with more values than this is read from its chart. */
    private static final int MOST_LEVELS = 12;

    /** A coefficient with its error and Wald interval, and whether its exponential is a ratio. */
    public record Row(String name, double estimate, double error, double lower, double upper, boolean ratio) {}

    private Law law() {
        return fit.model().law();
    }

    private Inputs inputs() {
        return fit.model().predictor().inputs();
    }

    /** Returns what the exponential of a coefficient is a ratio of, under this link; empty if it is none. */
    String ratio() {
        if (law().link() != Link.LOG) {
            return law().link() == Link.LOGIT ? "Odds ratio" : "";
        }
        return law().isCensored()
                ? "Time ratio"
                : law().takesTrials()
                        ? "Risk ratio"
                        : Double.isFinite(law().events(fit.moments())) ? "Rate ratio" : "Mean ratio";
    }

    /** Returns the rows of a term's coefficients. */
    public Stream<Row> rows(BuiltTerm term, double level) {
        ToDoubleFunction<String> errors = fit.standardError();
        Map<Double, Double> multipliers = new HashMap<>();
        return fit.design().names(term).map(name -> {
            double estimate = Objects.requireNonNull(fit.model().coefficients().get(name));
            double error = errors.applyAsDouble(name);
            double half = Double.isNaN(error)
                    ? error
                    : error
                            * multipliers.computeIfAbsent(
                                    fit.sampling().degrees(fit.design().named(name)),
                                    degrees -> Tails.multiplier(level, degrees));
            return new Row(
                    name,
                    estimate,
                    error,
                    estimate - half,
                    estimate + half,
                    !ratio().isEmpty() && !term.spec().variables().isEmpty());
        });
    }

    /**
     * Returns the deviance with only the intercept and any offsets, under the fitted size, scale or ρ; without an
     * intercept, with the offsets alone.
     */
    double nullDeviance(ModelSpec spec) {
        Problem problem = fit.estimate().problem();
        Law law = fit.estimate().law();
        double weight = fit.moments().weight();
        Fitting.OfFit deviance = (y, eta) -> law.deviance(y, eta);
        double[] beta = new double[fit.estimate().beta().length];
        Whitener errors = problem.errorCovariance();
        boolean fitted = spec.formula().intercept()
                && (!(law instanceof ExponentialFamily)
                        || errors != null
                        || !spec.formula().offsets().isEmpty());
        if (fitted) {
            ModelSpec plain = spec.withFormula(spec.formula().withTerms(List.of()))
                    .withOptions(spec.extrapolation(), List.of())
                    .withResponse(
                            law.ownNames().isEmpty() ? law.withLink(law.link()) : spec.law(),
                            spec.weights(),
                            spec.trials());
            Outcome outcome = plain.outcome();
            Estimate constant = Fitter.fit(
                    new Problem(
                            Design.of(plain, problem.rows(), new ArrayList<>()),
                            problem.rows(),
                            outcome,
                            problem.responses(),
                            errors),
                    List.of(),
                    null);
            return law.isLoss() ? weight * constant.problem().mean(constant.beta(), deviance) : constant.deviance();
        }
        if (errors != null || !law.ownNames().isEmpty()) {
            return law.ownNames().isEmpty()
                    ? problem.at(beta, null, law, Working.EXPECTED, 0).deviance()
                    : Double.NaN;
        }
        double eta = law.link().apply(fit.moments().mean());
        return !spec.formula().intercept()
                ? weight * problem.mean(beta, deviance)
                : fit.moments().least() == fit.moments().greatest()
                        ? 0
                        : problem.responses().sum((y, own, second) -> own * law.deviance(y, eta));
    }

    /** Returns the share of the null deviance that the model explains; NaN for times, whose deviance has no zero. */
    public double devianceExplained() {
        return law().isCensored() || !(fit.nullDeviance() > 0 && Double.isFinite(fit.nullDeviance()))
                ? Double.NaN
                : 1 - fit.estimate().deviance() / fit.nullDeviance();
    }

    /**
     * Returns the mean at each value of each short unsmoothed or ordered term, with the other terms at their averages
     * and no offset.
     */
    public Map<String, Map<String, Double>> levels() {
        Map<String, Map<String, Double>> levels = new LinkedHashMap<>();
        double[] beta = fit.estimate().beta();
        Predictor predictor = fit.design().predictor();
        for (int t = 0; t < predictor.terms().size(); t++) {
            List<String> labels = fit.steps(t);
            if (labels.size() <= MOST_LEVELS && !labels.isEmpty()) {
                int first = predictor.first(t);
                double[] means = fit.populationMean().dense(beta.length);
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
            String quantity = law().isLoss()
                    ? "fitted value"
                    : law().isCensored()
                            ? "location of the log time"
                            : law().link() == Link.IDENTITY ? "mean" : law().link() + " of the mean";
            notes.add("The intercept is the " + quantity + (origins.isEmpty() ? "" : " where " + Spelling.list(origins))
                    + ".");
        }
        if (law().link().apply(0.6) < law().link().apply(0.4)
                && terms.stream().anyMatch(term -> !term.restrictions().isEmpty())) {
            notes.add(
                    "The " + law().link()
                            + " link falls, so an increasing term lowers the mean and a decreasing one raises it. The log link keeps a term's direction.");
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
        return notes.stream().distinct().toList();
    }

    /** Says where a term is zero. */
    private List<String> origin(int index) {
        BuiltTerm term = fit.design().terms().get(index);
        return term.spec().isRandom() || fit.design().isAnchored(index)
                ? List.of(term.spec().label() + " is 0")
                : term.basis().origin(inputs());
    }

    /**
     * Returns the values of an unsmoothed term or the levels of an ordered factor, as text; empty for any other term.
     */
    List<String> steps(BuiltTerm built) {
        if (built.spec().isUnsmoothed() && built.basis() instanceof CurveBasis curve) {
            return Arrays.stream(curve.space().breaks())
                    .mapToObj(x -> inputs().isDate(curve.variable().label()) ? Spelling.date(x) : Spelling.exact(x))
                    .toList();
        }
        return built.spec().isShaped()
                        && built.basis() instanceof ProductBasis product
                        && product.factors().size() == 1
                ? product.factors().get(0).labels()
                : List.of();
    }
}
