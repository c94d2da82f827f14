package org.shapefit.cli;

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
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;

/** What the report of a GLM says. */
final class FitReport {
    private FitReport() {}

    static Report of(GlmFit fit) {
        FitView inner = Access.get().view(fit);
        Family family = fit.model().family();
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
        Report page = new Report(fit.model().formula().toString(), fit.rows(), fit.dropped(), fit.warnings())
                .table(
                        "Model",
                        List.of(
                                List.of(
                                        "Family",
                                        "Link",
                                        "Deviance",
                                        "Null deviance",
                                        "AIC",
                                        "Effective df",
                                        "Residual df",
                                        "Dispersion"),
                                List.of(
                                        family.toString(),
                                        family.link().toString(),
                                        Spelling.rounded(fit.deviance()),
                                        Spelling.rounded(fit.nullDeviance()),
                                        Double.isNaN(fit.aic()) ? "" : Spelling.rounded(fit.aic()),
                                        Spelling.rounded(fit.edf(), 4),
                                        Spelling.rounded(fit.residualDegrees()),
                                        Spelling.rounded(fit.dispersion(), 4))));
        for (Map.Entry<String, List<List<String>>> table :
                inner.summary().tables().entrySet()) {
            page = page.table(table.getKey(), table.getValue());
        }
        return page.list("How to read it", fit.notes())
                .list("Binding constraints", fit.bindingConstraints())
                .table("Tests of shape", tests)
                .list(
                        "Notes on the tests",
                        notes.entrySet().stream()
                                .map(entry -> String.join(", ", entry.getValue()) + ": " + entry.getKey())
                                .toList());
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
