package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Summary;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/** Writes a fit as text for people. */
public record FitSummary(Fit fit) implements Summary {
    private static final int MOST_LINES = 12;
    private static final double LEVEL = 0.95;

    /** Of a term with more coefficients than this, only the first few are shown. */
    private static final int MOST_LEVELS = 100;

    @Override
    public String description() {
        return fit.spec.formula()
                + fit.spec.constraints().stream()
                        .map(constraint -> "; " + constraint)
                        .collect(Collectors.joining());
    }

    @Override
    public Map<String, Double> standardErrors() {
        ToDoubleFunction<String> error = Coefficients.standardError(fit);
        Map<String, Double> errors = new LinkedHashMap<>();
        fit.design().named().keySet().forEach(name -> errors.put(name, error.applyAsDouble(name)));
        return Collections.unmodifiableMap(errors);
    }

    @Override
    public List<String> parametricCoefficients() {
        return fit.design().terms().stream()
                .filter(term -> term.basis().isParametric() || term.spec().isUnsmoothed())
                .flatMap(fit.design()::names)
                .toList();
    }

    @Override
    public String text(long rows, long dropped) {
        Law family = fit.model().law();
        StringBuilder text = new StringBuilder(Spelling.printable(fit.model().formula())).append('\n');
        boolean counted = fit.count() > rows || fit.spec.weighting().counts() != null;
        text.append("Family " + family.label() + ", " + family.link() + " link; " + Spelling.count(rows, "row"))
                .append(counted ? " standing for " + Spelling.count(fit.count(), "observation") : "")
                .append(dropped > 0 ? ", and " + dropped + " dropped for missing values\n\n" : "\n\n");
        List<List<String>> figures = new ArrayList<>();
        figures.add(List.of(
                family.isLoss() ? "Loss" : "Deviance",
                Spelling.rounded(fit.estimate().deviance())));
        Interpretation interpretation = new Interpretation(fit);
        BiConsumer<String, Double> add = (name, value) ->
                figures.addAll(Double.isNaN(value) ? List.of() : List.of(List.of(name, Spelling.rounded(value))));
        add.accept(family.isLoss() ? "Loss of a constant" : "Null deviance", fit.nullDeviance());
        if (!Double.isNaN(interpretation.devianceExplained())) {
            figures.add(List.of(
                    family.isLoss() ? "Loss explained" : "Deviance explained",
                    String.format(
                            Locale.ROOT, "%.1f%%", Math.round(1000 * interpretation.devianceExplained()) / 10.0)));
        }
        add.accept("Log-likelihood", fit.best().logLikelihood());
        add.accept("AIC", 2 * (fit.parameters() - fit.best().logLikelihood()));
        add.accept(
                family.hasMatchedSets() ? "Cases" : "Events",
                family.isPartial()
                        ? fit.best().moments().mean() * fit.best().moments().weight()
                        : Double.NaN);
        add.accept("Concordance", new SetChecks(fit).concordance());
        figures.add(List.of("Effective degrees of freedom", degrees(fit.edf())));
        figures.add(List.of("Residual degrees of freedom", degrees(fit.residualDegrees())));
        if (!family.hasKnownDispersion() && !family.isLoss() && !Double.isNaN(fit.dispersion())) {
            figures.add(List.of("Dispersion", Spelling.rounded(fit.dispersion())));
        }
        family.scale().ifPresent(scale -> figures.add(List.of("Scale", Spelling.rounded(scale))));
        ErrorStructure errors = fit.estimate().likelihood().errors();
        errors.figures().forEach((name, value) -> figures.add(List.of(name, Spelling.rounded(value, 4))));
        text.append(Spelling.columns(figures));
        text.append(
                fit.robustness().sandwich()
                        ? "Errors are " + Spelling.printable(fit.robustness().description()) + ".\n"
                        : "");
        for (List<List<String>> table : tables().values()) {
            text.append(table.size() > 1 ? "\n" + Spelling.columns(table) : "");
        }
        List<String> notes = fit.notes();
        text.append(notes.isEmpty() ? "" : "\n");
        notes.forEach(note -> text.append(Spelling.printable(note)).append('\n'));
        List<String> binding = binding();
        if (!fit.estimate().bounds().restrictions().isEmpty()) {
            text.append(binding.isEmpty() ? "\nNo constraint binds.\n" : "\nBinding constraints:\n");
            binding.stream()
                    .limit(MOST_LINES)
                    .forEach(line ->
                            text.append("  ").append(Spelling.printable(line)).append('\n'));
            text.append(binding.size() > MOST_LINES ? "  and " + (binding.size() - MOST_LINES) + " more\n" : "");
        }
        return text.toString();
    }

    @Override
    public Map<String, List<List<String>>> tables() {
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        if (fit.model().law().isCensored()) {
            tables.put("Times", censoring());
        }
        tables.put("Coefficients", coefficients());
        if (fit.model().law().hasProportionalHazards()) {
            tables.put("Hazard ratios", hazardRatios());
        }
        tables.put("Curves", curves());
        tables.put("Random effects", randomEffects());
        tables.put("Interactions", interactions());
        tables.put("Proportional hazards", proportionality());
        boolean alone = fit.design().terms().stream()
                        .filter(term -> !term.spec().variables().isEmpty())
                        .count()
                == 1;
        new Interpretation(fit).levels().forEach((label, levels) -> {
            List<List<String>> table = new ArrayList<>();
            table.add(List.of(label, alone ? "Fitted" : "Fitted, others at their means"));
            levels.forEach((level, mean) -> table.add(List.of(level, Spelling.rounded(mean))));
            tables.put("Fitted levels of " + label, table);
        });
        return tables;
    }

    private List<List<String>> proportionality() {
        return Lists.concat(
                List.of(List.of("Proportional hazards in", "Chi-square", "df", "p")),
                Lists.map(
                        new SetChecks(fit).proportionality().entrySet(),
                        test -> List.of(
                                test.getKey(),
                                Spelling.rounded(test.getValue().statistic(), 4),
                                String.valueOf(test.getValue().degrees()),
                                Spelling.rounded(test.getValue().pValue(), 3))));
    }

    /** Returns a row for each kind of time that occurs. */
    private List<List<String>> censoring() {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Times", "Number")));
        fit.estimate().law().censoring().forEach((kind, count) -> {
            String name = switch (kind) {
                case "events" -> "Events at a known time";
                case "delayedEntries" -> "Of all these, with delayed entry";
                default ->
                    Character.toUpperCase(kind.charAt(0)) + kind.substring(1).replace("Censored", "-censored");
            };
            if (count > 0) {
                table.add(List.of(name, count.toString()));
            }
        });
        return table;
    }

    private List<List<String>> hazardRatios() {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Coefficient", "Hazard ratio", "95% interval")));
        for (BuiltTerm term : fit.design().terms()) {
            Coefficients.rows(fit, term, LEVEL)
                    .limit(shown(term))
                    .flatMap(row -> Stream.ofNullable(row.hazard()))
                    .forEach(row -> table.add(List.of(
                            row.name(),
                            Spelling.rounded(Math.exp(row.estimate()), 4),
                            interval(Math.exp(row.lower()), Math.exp(row.upper())))));
        }
        return table;
    }

    /** Returns how many of a term's coefficients mean something on their own. */
    private int count(BuiltTerm term) {
        return term.basis().isParametric() ? (int) fit.design().names(term).count() : 0;
    }

    private int shown(BuiltTerm term) {
        return count(term) > MOST_LEVELS ? MOST_LINES : count(term);
    }

    private List<List<String>> interactions() {
        DoubleFunction<String> percent = share -> String.format(Locale.ROOT, "%.2f%%", 100 * share);
        return Lists.concat(
                List.of(List.of("Chosen interaction", "Fall in held-out deviance", "Std. error")),
                Lists.map(
                        fit.pairs(),
                        pair -> List.of(
                                pair.first().label() + " with " + pair.second().label(),
                                percent.apply(pair.gain()),
                                percent.apply(pair.error()))));
    }

    /** A term of several effects has a row for each, with its correlations with those above. */
    private List<List<String>> randomEffects() {
        Predictor predictor = fit.model().predictor();
        int columns = predictor.randomEffects().values().stream().allMatch(basis -> basis.width() == 1) ? 4 : 5;
        List<List<String>> table =
                new ArrayList<>(List.of(List.of("Random effect", "Groups", "Std. deviation", "EDF", "Correlation")));
        predictor.randomEffects().forEach((t, basis) -> {
            boolean alone = basis.width() == 1;
            table.add(List.of(
                    predictor.terms().get(t).label(),
                    String.valueOf(basis.groups().size()),
                    alone ? Spelling.rounded(basis.deviation(0)) : "",
                    degrees(fit.term(t).degrees()),
                    ""));
            for (int a = 0; a < basis.width() && !alone; a++) {
                int own = a;
                String name = basis.effects().get(a).name();
                List<String> correlations = Lists.of(
                        a,
                        b -> Double.isNaN(basis.correlation(own, b))
                                ? "none"
                                : String.format(Locale.ROOT, "%.3f", basis.correlation(own, b)));
                table.add(List.of(
                        "  " + (name.isEmpty() ? Intercept.NAME : name),
                        "",
                        Spelling.rounded(basis.deviation(a)),
                        "",
                        String.join(" ", correlations)));
            }
        });
        return Lists.map(table, row -> row.subList(0, columns));
    }

    /** Returns a heading and a row for each coefficient that is not a curve's. */
    private List<List<String>> coefficients() {
        String ratio = fit.model().law().ratio();
        Set<String> held = Set.copyOf(Coefficients.onBound(fit.estimate()));
        List<List<String>> table = new ArrayList<>();
        String limits = "95% interval";
        table.add(List.of("Coefficient", "Estimate", "Std. error", limits, ratio, ratio.isEmpty() ? "" : limits, ""));
        for (BuiltTerm term : fit.design().terms()) {
            int count = count(term);
            int shown = shown(term);
            Coefficients.rows(fit, term, LEVEL)
                    .limit(shown)
                    .forEach(row -> table.add(List.of(
                            row.name(),
                            Spelling.rounded(row.estimate()),
                            Double.isNaN(row.error()) ? "" : Spelling.rounded(row.error(), 4),
                            interval(row.lower(), row.upper()),
                            row.ratio() ? Spelling.rounded(Math.exp(row.estimate()), 4) : "",
                            row.ratio() ? interval(Math.exp(row.lower()), Math.exp(row.upper())) : "",
                            held.contains(row.name()) ? "on a bound" : "")));
            if (shown < count) {
                table.add(List.of(
                        "and " + (count - shown) + " more of " + term.spec().label(), "", "", "", "", "", ""));
            }
        }
        int[] used = Vectors.which(
                table.get(0).size(),
                j -> j < 3 || table.stream().skip(1).anyMatch(row -> !row.get(j).isEmpty()));
        return Lists.map(table, row -> Arrays.stream(used).mapToObj(row::get).toList());
    }

    private static String degrees(double degrees) {
        return String.format(Locale.ROOT, "%.2f", Math.max(0, degrees));
    }

    private static String interval(double lower, double upper) {
        return Double.isNaN(lower) ? "" : Spelling.rounded(lower, 4) + " to " + Spelling.rounded(upper, 4);
    }

    /** Returns a heading and a row for each curve or surface. */
    private List<List<String>> curves() {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Term", "Basis", "EDF", "Lambda")));
        for (Predictor.Placed own : fit.design().predictor().parts()) {
            if (!own.part().basis().isParametric()) {
                double[] degrees = own.of(fit.degrees);
                String lambda = Spelling.rounded(fit.lambda(own).orElse(0), 3);
                table.add(List.of(own.label(), String.valueOf(degrees.length), degrees(Vectors.sum(degrees)), lambda));
            }
        }
        return table;
    }

    /** Describes the binding constraints. */
    public List<String> binding() {
        return BindingConstraints.describe(fit.estimate());
    }
}
