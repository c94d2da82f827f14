package org.shapefit.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.inference.Inverse;
import org.shapefit.inference.LackOfFit;
import picocli.CommandLine.Option;

/** The doses that {@code shapefit interval} is asked for, and the tests of fit that go beside them. */
final class DoseOptions {
    @Option(
            names = "--inverse",
            paramLabel = "COL=MEAN",
            order = 3,
            description = "The value of COL at which the mean is MEAN, such as dose=0.5 for the ED50; may be repeated.")
    private List<String> means = new ArrayList<>();

    @Option(
            names = "--share",
            paramLabel = "COL=S",
            order = 3,
            description = "The dose that has the share S of the highest dose's effect; may be repeated.")
    private List<String> shares = new ArrayList<>();

    @Option(
            names = "--gain",
            paramLabel = "COL=G",
            order = 3,
            description = "The dose at which the mean is G above that at the lowest dose; may be repeated.")
    private List<String> gains = new ArrayList<>();

    @Option(
            names = "--extra",
            paramLabel = "COL=E",
            order = 3,
            description = "The benchmark dose for the extra risk E, such as dose=0.1; may be repeated.")
    private List<String> extras = new ArrayList<>();

    @Option(
            names = "--at",
            paramLabel = "COL=VALUE",
            order = 3,
            description = "Another predictor's value for those four (default: its term's average); may be repeated.")
    private Map<String, String> others = new LinkedHashMap<>();

    @Option(
            names = "--fit-test",
            paramLabel = "COL",
            order = 3,
            description =
                    "Test the curve against the means at COL's values (default: beside --share, --gain and --extra, where it can be).")
    private List<String> tested = new ArrayList<>();

    /** One dose, by its name in the results. */
    record Dose(String name, String column, Inverse inverse) {}

    /** The tests of fit by their columns, and a line of text for each that was made or passed over. */
    record Tests(Map<String, LackOfFit> made, List<String> lines) {
        Map<String, Object> fields() {
            Map<String, Object> fields = new LinkedHashMap<>();
            made.forEach((column, test) -> fields.put(
                    column,
                    new Fields()
                            .put("statistic", test.statistic())
                            .put("degrees", test.degrees())
                            .put("residualDegrees", test.residualDegrees())
                            .put("pValue", test.pValue())
                            .map()));
            return fields;
        }
    }

    boolean isAsked() {
        return !means.isEmpty() || !benchmarks().isEmpty();
    }

    private List<String> benchmarks() {
        return Stream.of(shares, gains, extras).flatMap(List::stream).toList();
    }

    void check(boolean profiled) {
        Checks.require(
                isAsked() ? profiled : others.isEmpty(),
                "--inverse goes with the profile method, and --at with --inverse; so it is with --share, --gain and --extra");
    }

    List<Dose> doses(GlmFit fit) {
        List<Dose> doses = new ArrayList<>();
        means.forEach(text -> doses.add(dose("inverse", text, (column, size) -> Inverse.of(fit, column, size))));
        shares.forEach(text -> doses.add(dose("share", text, (column, size) -> Inverse.ofShare(fit, column, size))));
        gains.forEach(text -> doses.add(dose("gain", text, (column, size) -> Inverse.ofGain(fit, column, size))));
        extras.forEach(
                text -> doses.add(dose("extra", text, (column, size) -> Inverse.ofExtraRisk(fit, column, size))));
        return doses;
    }

    private Dose dose(String flag, String text, BiFunction<String, Double, Inverse> maker) {
        boolean plain = flag.equals("inverse");
        int sign = text.lastIndexOf('=');
        double size = Levels.number(text.substring(sign + 1).strip());
        Checks.require(
                sign > 0 && Double.isFinite(size),
                "--" + flag + " takes a column and a " + (plain ? "mean" : "number") + ", such as dose=0.5, not "
                        + Spelling.quote(text));
        Inverse inverse = maker.apply(column(text), size);

        return new Dose(
                plain ? text : flag + " " + text,
                column(text),
                others.isEmpty() ? inverse : inverse.at(RatioOptions.row(others)));
    }

    private static String column(String text) {
        return text.substring(0, text.lastIndexOf('=')).strip();
    }

    /** A test that was not asked for by name gives way to a line that says why there is none. */
    Tests tests(GlmFit fit) {
        Tests tests = new Tests(new LinkedHashMap<>(), new ArrayList<>());
        for (String column : Lists.union(tested, Lists.map(benchmarks(), DoseOptions::column))) {
            try {
                LackOfFit test = LackOfFit.of(fit, column);
                tests.made().put(column, test);
                tests.lines().add(column + ": " + test + ".");
            } catch (IllegalArgumentException | SolverException refusal) {
                if (tested.contains(column)) {
                    throw refusal;
                }
                tests.lines().add(column + ": Not tested, since " + refusal.getMessage() + ".");
            }
        }
        return tests;
    }
}
