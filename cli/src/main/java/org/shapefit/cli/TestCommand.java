package org.shapefit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Contrasts;
import org.shapefit.inference.MinimumDose;
import org.shapefit.inference.MixingWeights;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shapefit test}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description =
                "Test a term's shape or a written hypothesis. Type A asks whether there is a trend (or a bend); type B, whether the data refute the shape; type C, whether every inequality is strict.",
        footer = "%nExample:%n  shapefit test tooth_growth.csv 'length ~ supplement + increasing(dose)' --term dose")
final class TestCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelOptions model;

    @Option(names = "--term", paramLabel = "COL", order = 1, description = "The term to test, by its column or label.")
    private @Nullable String term;

    @Option(
            names = "--hypothesis",
            paramLabel = "TEXT",
            order = 2,
            description = "Such as '0 <= group[B] <= group[C]'; may be repeated.")
    private List<String> hypotheses = new ArrayList<>();

    @Option(
            names = "--simulate",
            paramLabel = "N",
            order = 3,
            description = "Take the p-values from N samples simulated under the null; other terms keep their shapes.")
    private @Nullable Integer samples;

    @Option(
            names = "--minimum-dose",
            paramLabel = "COL",
            order = 4,
            description =
                    "Find the least dose that differs from the lowest, by step-down tests of an unsmoothed or ordered term.")
    private @Nullable String dose;

    @Option(
            names = "--contrasts",
            paramLabel = "TYPE",
            order = 5,
            description =
                    "dunnett or williams: compare the groups of --term with the control, with adjusted p-values and simultaneous limits.")
    private @Nullable String contrasts;

    @Option(
            names = "--alpha",
            paramLabel = "A",
            order = 6,
            description = "The level of the step-down tests, or 1 less that of the contrasts' limits (default 0.05).")
    private double alpha = 0.05;

    @Mixin
    private RandomOptions options;

    TestCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Checks.require(
                Stream.of(term != null, !hypotheses.isEmpty(), dose != null)
                                .filter(given -> given)
                                .count()
                        == 1,
                "give either --term or --hypothesis, or else --minimum-dose");

        Checks.require(contrasts == null || term != null, "--contrasts needs --term, to name the groups");
        Checks.fraction("--alpha", alpha);
        Contrasts.Type type = contrasts == null ? null : Contrasts.Type.parse(contrasts);
        Optional<Constraint> hypothesis =
                hypotheses.stream().map(Constraint::parse).reduce(Constraint::and);
        ConstrainedTest plain =
                ConstrainedTest.create().withSeed(options.seed).withListener(console.progress("simulating"));
        ConstrainedTest test = samples == null ? plain : plain.withSimulatedNull(samples);
        Glm glm = model.glm();
        GlmFit fit = glm.fit(model.read(glm, console).table());
        if (dose != null) {
            print(fit, test.minimumDose(fit, dose));
            return 0;
        }
        if (type != null && term != null) {
            print(fit, type, test.contrasts(fit, term, type, 1 - alpha));
            return 0;
        }
        TestReport report = term != null ? test.ofTerm(fit, term) : test.of(fit, hypothesis.orElseThrow());
        Result result = new Result(fit.rows(), fit.dropped(), report.warnings());
        report.typeA().ifPresent(one -> result.put("A", fields(one)));
        report.typeB().ifPresent(one -> result.put("B", fields(one)));
        report.typeC().ifPresent(one -> result.put("C", fields(one)));
        report.equality().ifPresent(one -> result.put("equality", fields(one)));
        result.put(
                        "weights",
                        report.typeA()
                                .flatMap(TestResult::weights)
                                .map(MixingWeights::values)
                                .orElse(new double[0]))
                .put("notes", report.notes())
                .print(console, options.json, () -> Result.withoutWarnings(report));
        return 0;
    }

    private void print(GlmFit fit, Contrasts.Type type, Contrasts found) throws IOException {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", Spelling.of(type));
        fields.put("alternative", found.direction() == 0 ? "two-sided" : found.direction() > 0 ? "greater" : "less");
        fields.put("pValue", found.pValue());
        fields.put("monteCarloError", found.monteCarloError());
        fields.put("statisticName", found.statisticName());
        fields.put("degrees", found.degrees());
        fields.put("level", 1 - alpha);
        fields.put("criticalValue", found.criticalValue());
        fields.put("comparisons", Lists.map(found.comparisons(), TestCommand::fields));
        new Result(fit.rows(), fit.dropped(), found.warnings())
                .put("contrasts", fields)
                .put("notes", found.notes())
                .print(console, options.json, () -> Result.withoutWarnings(found));
    }

    private void print(GlmFit fit, MinimumDose steps) throws IOException {
        Optional<String> found = steps.dose(alpha);
        Result result = new Result(fit.rows(), fit.dropped(), steps.warnings())
                .put("pValues", steps.pValues())
                .put("orderPValue", steps.orderPValue())
                .put("orderRefuted", steps.isOrderRefuted());
        found.ifPresent(least -> result.put("minimumDose", least));
        String conclusion = steps.isOrderRefuted()
                ? "No minimum effective dose can be established"
                : found.map(least -> "The minimum effective dose is " + Spelling.printable(least))
                                .orElse("No dose is shown to be effective")
                        + " at the " + Spelling.rounded(100 * alpha) + "% level";
        result.print(console, options.json, () -> steps + conclusion + ".\n");
    }

    private static Map<String, Object> fields(TestResult test) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("null", test.nullHypothesis());
        fields.put("alternative", test.alternative());
        fields.put("statistic", test.statistic());
        fields.put("statisticName", test.statisticName());
        fields.put("law", test.law());
        fields.put("pValue", test.pValue());
        fields.put("monteCarloError", test.monteCarloError());
        return fields;
    }

    private static Map<String, Object> fields(Contrasts.Comparison one) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("label", one.label());
        fields.put("estimate", one.estimate());
        fields.put("standardError", one.standardError());
        fields.put("statistic", one.statistic());
        fields.put("pValue", one.pValue());
        fields.put("monteCarloError", one.monteCarloError());
        fields.put("lower", one.lower());
        fields.put("upper", one.upper());
        return fields;
    }
}
