package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;

/** Writes a fit as text for people. */
final class FitSummary {
    private static final int MOST_LINES = 12;
    private static final double LEVEL = 0.95;

    /** Of a term with more coefficients than this, only the first few are shown. */
    private static final int MOST_LEVELS = 100;

    private FitSummary() {}

    /** Returns the summary, without the warnings. */
    static String of(Fit fit, long rows, long dropped) {
        Law family = fit.model().law();
        StringBuilder text = new StringBuilder(Spelling.printable(fit.model().formula())).append('\n');
        text.append("Family ")
                .append(family.name())
                .append(", ")
                .append(family.link())
                .append(" link; ")
                .append(Spelling.count(rows, "row"))
                .append(dropped > 0 ? ", and " + dropped + " dropped for missing values" : "")
                .append("\n\n");
        List<List<String>> figures = new ArrayList<>();
        figures.add(List.of(
                family.isLoss() ? "Loss" : "Deviance",
                Spelling.rounded(fit.estimate().deviance())));
        Reading reading = new Reading(fit);
        BiConsumer<String, Double> add = (name, value) ->
                figures.addAll(Double.isNaN(value) ? List.of() : List.of(List.of(name, Spelling.rounded(value))));
        add.accept(family.isLoss() ? "Loss of a constant" : "Null deviance", fit.nullDeviance());
        if (!Double.isNaN(reading.devianceExplained())) {
            figures.add(List.of(
                    family.isLoss() ? "Loss explained" : "Deviance explained",
                    String.format(Locale.ROOT, "%.1f%%", 100 * reading.devianceExplained())));
        }
        add.accept("Log-likelihood", fit.logLikelihood());
        add.accept("AIC", 2 * (fit.parameters() - fit.logLikelihood()));
        figures.add(List.of("Effective degrees of freedom", String.format(Locale.ROOT, "%.2f", fit.edf())));
        figures.add(List.of(
                "Residual degrees of freedom",
                String.format(Locale.ROOT, "%.2f", (double) fit.moments().count() - fit.edf())));
        if (!family.hasKnownDispersion() && !family.isLoss() && !Double.isNaN(fit.dispersion())) {
            figures.add(List.of("Dispersion", Spelling.rounded(fit.dispersion())));
        }
        family.scale().ifPresent(scale -> figures.add(List.of("Scale", Spelling.rounded(scale))));
        fit.serialErrors()
                .ifPresent(serial -> figures.add(List.of(
                        "AR(1) rho, at a step of " + serial.series().step(), Spelling.rounded(serial.rho(), 4))));
        text.append(Spelling.columns(figures));
        text.append(
                fit.robustness().sandwich()
                        ? "Errors are " + Spelling.printable(fit.robustness().description()) + ".\n"
                        : "");
        for (List<List<String>> table : tables(fit).values()) {
            text.append(table.size() > 1 ? "\n" + Spelling.columns(table) : "");
        }
        List<String> notes = reading.notes();
        text.append(notes.isEmpty() ? "" : "\n");
        notes.forEach(note -> text.append(Spelling.printable(note)).append('\n'));
        List<String> binding = fit.binding();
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

    static Map<String, List<List<String>>> tables(Fit fit) {
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        tables.put("Coefficients", coefficients(fit));
        tables.put("Curves", curves(fit));
        tables.put("Random effects", randomEffects(fit));
        boolean alone = fit.design().terms().stream()
                        .filter(term -> !term.spec().variables().isEmpty())
                        .count()
                == 1;
        new Reading(fit)
                .levels()
                .forEach((label, levels) -> tables.put(
                        "Fitted levels of " + label,
                        Stream.concat(
                                        Stream.of(List.of(label, alone ? "Fitted" : "Fitted, others at their means")),
                                        levels.entrySet().stream()
                                                .map(level ->
                                                        List.of(level.getKey(), Spelling.rounded(level.getValue()))))
                                .toList()));
        return tables;
    }

    private static List<List<String>> randomEffects(Fit fit) {
        List<List<String>> table =
                new ArrayList<>(List.of(List.of("Random effect", "Groups", "Std. deviation", "EDF")));
        Predictor predictor = fit.model().predictor();
        predictor.randomEffects().forEach((t, groups) -> {
            table.add(List.of(
                    predictor.terms().get(t).label(),
                    String.valueOf(groups.size()),
                    Spelling.rounded(groups.deviation() / groups.scale()),
                    String.format(Locale.ROOT, "%.2f", Math.max(0, fit.degrees(t)))));
        });
        return table;
    }

    /** Returns a heading and a row for each coefficient that is not a curve's. */
    private static List<List<String>> coefficients(Fit fit) {
        Reading reading = new Reading(fit);
        Set<String> held = Set.copyOf(fit.coefficientsOnBound());
        List<List<String>> table = new ArrayList<>();
        table.add(List.of(
                "Coefficient",
                "Estimate",
                "Std. error",
                "95% interval",
                reading.ratio(),
                reading.ratio().isEmpty() ? "" : "95% interval",
                ""));
        for (BuiltTerm term : fit.design().terms()) {
            int count =
                    term.basis().isParametric() ? (int) fit.design().names(term).count() : 0;
            int shown = count > MOST_LEVELS ? MOST_LINES : count;
            reading.rows(term, LEVEL)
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
        int[] used = IntStream.range(0, table.get(0).size())
                .filter(j -> j < 3
                        || table.stream().skip(1).anyMatch(row -> !row.get(j).isEmpty()))
                .toArray();
        return table.stream()
                .map(row -> Arrays.stream(used).mapToObj(row::get).toList())
                .toList();
    }

    private static String interval(double lower, double upper) {
        return Double.isNaN(lower) ? "" : Spelling.rounded(lower, 4) + " to " + Spelling.rounded(upper, 4);
    }

    /** Returns a heading and a row for each curve or surface. */
    private static List<List<String>> curves(Fit fit) {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Term", "Basis", "EDF", "Lambda")));
        List<BuiltTerm> terms = fit.design().terms();
        for (int t = 0; t < terms.size(); t++) {
            BuiltTerm term = terms.get(t);
            List<Part> parts =
                    term.basis().isParametric() ? List.of() : term.basis().parts();
            for (int k = 0; k < parts.size(); k++) {
                table.add(List.of(
                        term.spec().label() + parts.get(k).suffix(),
                        String.valueOf(parts.get(k).basis().size()),
                        String.format(Locale.ROOT, "%.2f", Math.max(0, fit.degrees(t, parts.get(k)))),
                        Spelling.rounded(fit.lambda(t, k).orElse(0), 3)));
            }
        }
        return table;
    }

    /** Describes the binding constraints. Neighbours along a curve that would read alike become one stretch. */
    static List<String> binding(Estimate.Bounds bounds, Predictor predictor) {
        List<Restriction> all = bounds.restrictions();
        BitSet binding = bounds.binding();
        List<String> lines = new ArrayList<>();
        for (int i = binding.nextSetBit(0); i >= 0; i = binding.nextSetBit(i + 1)) {
            Restriction first = all.get(i);
            while (binding.get(i + 1)
                    && all.get(i + 1).text().equals(first.text())
                    && all.get(i + 1).from() >= all.get(i).from()) {
                i++;
            }
            double end = all.get(i).to();
            DoubleFunction<String> shown = x -> Double.isNaN(x) || first.row().size() == 0
                    ? ""
                    : predictor.inputs().shown(variable(predictor, first.row().index()[0]), x);
            String place = first.from() == end
                    ? " at " + shown.apply(end)
                    : " from " + shown.apply(first.from()) + " to " + shown.apply(end);
            lines.add(first.text() + (Double.isNaN(end) ? "" : place));
        }
        return lines.stream().distinct().toList();
    }

    private static Expression variable(Predictor predictor, int column) {
        int term = 0;
        for (int end = predictor.bases().get(0).size();
                end <= column;
                end += predictor.bases().get(term).size()) {
            term++;
        }
        return predictor.bases().get(term).variables().get(0);
    }
}
