package org.shapefit.charts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;

/** What the report of a GLM says. */
final class FitReport {
    private FitReport() {}

    static Page sections(GlmFit fit) {
        FitView inner = Access.get().view(fit);

        List<List<String>> tests =
                new ArrayList<>(List.of(List.of("Term", "Test", "Null", "Alternative", "Statistic", "Law", "p")));
        Map<String, List<String>> notes = new LinkedHashMap<>();
        BiConsumer<String, String> note = (label, text) ->
                notes.computeIfAbsent(text, unused -> new ArrayList<>()).add(label);
        List<Effect> terms = inner.model().terms();
        IntStream.range(0, terms.size())
                .filter(t -> !inner.term(t).shape().isEmpty())
                .mapToObj(t -> terms.get(t).label())
                .forEach(label -> {
                    try {
                        TestReport report = ConstrainedTest.create().ofTerm(fit, label);
                        report.typeA().ifPresent(test -> tests.add(row(label, "A", test)));
                        report.typeB().ifPresent(test -> tests.add(row(label, "B", test)));
                        Stream.concat(report.notes().stream(), report.warnings().stream())
                                .filter(text -> !fit.warnings().contains(text))
                                .forEach(text -> note.accept(label, text));
                    } catch (IllegalArgumentException | SolverException refusal) {
                        note.accept(label, "Not tested: " + refusal.getMessage());
                    }
                });
        Page page = new Page().table("Model", model(fit, inner.model().law()));
        inner.summary().tables().forEach(page::table);
        return page.list("How to read it", fit.notes())
                .list("Binding constraints", fit.bindingConstraints())
                .table("Tests of shape", tests)
                .list(
                        "Notes on the tests",
                        notes.entrySet().stream()
                                .map(entry -> String.join(", ", entry.getValue()) + ": " + entry.getKey())
                                .toList());
    }

    /** Returns the chart of the fit, and the diagnostic ones that its family has. */
    static Figure charts(GlmFit fit) {
        Distribution law = Access.get().view(fit).model().law();
        Figure terms = Charts.fit(fit);
        if (law.isPartial()) {
            return (law.hasMatchedSets() ? terms : terms.and(Charts.survival(fit))).and(Charts.residuals(fit));
        }
        return terms.and(Charts.residuals(fit)).and(Charts.quantiles(fit)).and(Charts.calibration(fit));
    }

    /** Returns the names of the fit's main figures, and their values. */
    private static List<List<String>> model(GlmFit fit, Distribution law) {
        Family family = fit.model().family();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("Family", family.toString());
        figures.put("Link", family.link().toString());
        figures.put("Deviance", Spelling.rounded(fit.deviance()));
        figures.put("Null deviance", Spelling.rounded(fit.nullDeviance()));
        figures.put("AIC", Double.isNaN(fit.aic()) ? "" : Spelling.rounded(fit.aic()));
        figures.put("Effective df", Spelling.rounded(fit.edf(), 4));
        figures.put("Residual df", Spelling.rounded(fit.residualDegrees()));
        if (!law.hasKnownDispersion()) {
            figures.put("Dispersion", Spelling.rounded(fit.dispersion(), 4));
        }
        fit.model().scale().ifPresent(scale -> figures.put("Scale", Spelling.rounded(scale, 4)));
        return List.of(List.copyOf(figures.keySet()), List.copyOf(figures.values()));
    }

    private static List<String> row(String term, String type, TestResult test) {
        return List.of(
                term,
                type,
                test.nullHypothesis(),
                test.alternative(),
                test.statisticName() + " = " + Spelling.rounded(test.statistic(), 4),
                test.law(),
                Spelling.rounded(test.pValue(), 3));
    }
}
