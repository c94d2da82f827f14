package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.inference.Bootstrap;
import org.shapefit.inference.BootstrapResult;
import org.shapefit.inference.Interval;
import org.shapefit.inference.Inverse;
import org.shapefit.inference.LackOfFit;
import org.shapefit.inference.Profile;
import org.shapefit.inference.ProgressListener;
import org.shapefit.inference.internal.profile.ConfidenceSet;
import org.shapefit.io.internal.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shapefit interval}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Give confidence intervals for a model's coefficients, with its constraints in force.",
        footer =
                "%nExample:%n  shapefit interval low_birth_weight.csv 'low ~ decreasing(weight) + smoke' --family binomial")
final class IntervalCommand implements Callable<Integer> {
    private final Console console;

    private enum Method {
        PROFILE,
        BOOTSTRAP
    }

    private enum Resampling {
        RESIDUAL,
        WILD,
        CASES,
        PARAMETRIC
    }

    @Mixin
    private ModelOptions model;

    @Option(names = "--method", paramLabel = "M", order = 1, description = "profile (default) or bootstrap.")
    private String method = "profile";

    @Option(names = "--level", paramLabel = "L", order = 2, description = "The confidence level (default 0.95).")
    private double level = 0.95;

    @Option(
            names = "--of",
            paramLabel = "TEXT",
            order = 3,
            description =
                    "A coefficient, or a combination such as 'group[C] - group[B]'; may be repeated (default: all but the splines' coefficients).")
    private List<String> wanted = new ArrayList<>();

    @Option(
            names = "--one-sided",
            order = 2,
            description = "Give limits that each hold at the level, such as the BMDL and BMDU.")
    private boolean oneSided;

    @Mixin
    private DoseOptions doses;

    /** The intervals whose ends are dates. */
    private final Set<String> dates = new HashSet<>();

    @Option(
            names = "--resample",
            paramLabel = "R",
            order = 4,
            description = "For the bootstrap: residual, wild, cases or parametric (default: by the family).")
    private @Nullable String resample;

    @Option(names = "--replicates", paramLabel = "N", order = 5, description = "For the bootstrap (default 2000).")
    private @Nullable Integer replicates;

    @Option(names = "--bca", order = 6, description = "For the bootstrap: BCa intervals instead of percentiles.")
    private boolean bca;

    @Option(
            names = "--plot",
            paramLabel = "FILE.png",
            order = 7,
            description = "Draw each profile or bootstrap distribution.")
    private @Nullable Path plot;

    @Mixin
    private RandomOptions options;

    IntervalCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        boolean profiled = Spelling.constant(Method.class, "method", method) == Method.PROFILE;
        Checks.fraction("--level", level);
        Checks.require(
                !profiled || (resample == null && replicates == null && !bca),
                "--resample, --replicates and --bca need --method bootstrap");
        doses.check(profiled);
        double both = oneSided ? ConfidenceSet.ofBothSides(level) : level;
        Bootstrap bootstrap = bootstrap();
        OutputOptions.checkPlot(plot);
        OutputOptions.check(List.of(model.data), Stream.of(plot), console);
        Glm glm = model.glm();
        GlmFit fit = glm.fit(model.read(glm, console).table());
        // A spline's coefficients mean little one by one.
        List<String> names = wanted.isEmpty() && !doses.isAsked()
                ? Lists.concat(
                        Access.get().view(fit).summary().parametricCoefficients(),
                        profiled ? deviations(fit) : List.of())
                : wanted;
        Function<String, Combination> quantity =
                name -> fit.coefficients().containsKey(name) ? Combination.coefficient(name) : Combination.parse(name);
        Map<String, Interval> intervals = new LinkedHashMap<>();
        Map<String, List<Interval>> pieces = new HashMap<>();
        Map<String, Double> errors = new HashMap<>();
        List<String> warnings = new ArrayList<>(Access.get().view(fit).doubts());
        List<Supplier<Figure>> panels = new ArrayList<>();
        addDoses(fit, both, intervals, pieces, warnings);
        if (profiled) {
            ProgressListener progress = console.progress("profiling");
            for (String name : names) {
                Profile profile = isDeviation(name)
                        ? Profile.ofStandardDeviation(fit, name.substring("sd(".length(), name.length() - 1))
                        : Profile.of(fit, quantity.apply(name));
                intervals.put(name, profile.interval(both));
                panels.add(() -> Charts.profile(profile, both));
                progress.progress(panels.size(), names.size());
            }
        } else if (!names.isEmpty()) {
            Checks.require(
                    names.stream().noneMatch(IntervalCommand::isDeviation),
                    "the standard deviation of a random effect has no bootstrap; use --method profile");
            BootstrapResult result =
                    bootstrap.ofCombinations(fit, names.stream().map(quantity).toList());
            warnings = new ArrayList<>(result.warnings());
            double[] all = result.standardErrors();
            for (int k = 0; k < names.size(); k++) {
                String own = result.names().get(k);
                intervals.put(names.get(k), bca ? result.bca(k, both) : result.percentile(k, both));
                errors.put(names.get(k), all[k]);
                panels.add(() -> Charts.bootstrap(result, own, both));
                if (bca && result.jackknifeFailures(k) > 0) {
                    warnings.add("The acceleration of " + own + " leaves out "
                            + Spelling.count(result.jackknifeFailures(k), "jackknife fit")
                            + " that did not determine it.");
                }
            }
        }
        DoseOptions.Tests tests = doses.tests(fit);
        for (LackOfFit test : tests.made().values()) {
            warnings = Lists.union(warnings, test.warnings());
        }
        if (plot != null) {
            Figure figure = panels.stream()
                    .map(Supplier::get)
                    .reduce(Figure::and)
                    .orElseThrow(
                            () -> new IllegalArgumentException("there is no coefficient to draw; name one with --of"));
            try (Outputs outputs = console.outputs()) {
                outputs.add(plot, OutputOptions.picture(figure, plot));
                outputs.commit();
            }
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        intervals.forEach((name, interval) -> fields.put(name, fields(interval, errors.get(name), pieces.get(name))));
        Result result = new Result(fit.rows(), fit.dropped(), warnings)
                .put("method", profiled ? "profile" : "bootstrap")
                .put("level", level)
                .put("oneSided", oneSided)
                .put("intervals", fields);
        if (!tests.made().isEmpty()) {
            result.put("fitTests", tests.fields());
        }
        result.print(
                console,
                options.json,
                () -> text(intervals, errors)
                        + tests.lines().stream().map(line -> "\n" + line + "\n").collect(Collectors.joining()));
        return 0;
    }

    /** Adds each dose's interval, with any pieces of its two-sided set and any warnings. */
    private void addDoses(
            GlmFit fit,
            double both,
            Map<String, Interval> intervals,
            Map<String, List<Interval>> pieces,
            List<String> warnings) {
        for (DoseOptions.Dose dose : doses.doses(fit)) {
            String text = dose.name();
            Inverse inverse = dose.inverse();
            if (Access.get()
                    .view(fit)
                    .local()
                    .orElseThrow()
                    .data()
                    .rows()
                    .column(dose.column())
                    .dates()) {
                dates.add(text);
            }
            Interval found = oneSided ? inverse.oneSided(level) : inverse.interval(level);
            intervals.put(text, found);
            warnings.addAll(inverse.warnings());
            List<Interval> own = Double.isFinite(found.estimate()) ? inverse.pieces(both) : List.of();
            if (own.size() > 1) {
                pieces.put(text, own);
                warnings.add("The interval for " + text + " spans pieces, between which the data reject that mean: "
                        + own.stream()
                                .map(piece -> shown(text, piece.lower()) + " to " + shown(text, piece.upper()))
                                .collect(Collectors.joining(", and "))
                        + ".");
            }
        }
    }

    private String shown(String name, double value) {
        return dates.contains(name) && Double.isFinite(value) ? Spelling.date(value) : Spelling.rounded(value);
    }

    private Bootstrap bootstrap() {
        Bootstrap chosen = resample == null
                ? Bootstrap.create()
                : switch (Spelling.constant(Resampling.class, "scheme", resample.equals("case") ? "cases" : resample)) {
                    case RESIDUAL -> Bootstrap.residual();
                    case WILD -> Bootstrap.wild();
                    case CASES -> Bootstrap.cases();
                    case PARAMETRIC -> Bootstrap.parametric();
                };
        return (replicates == null ? chosen : chosen.withReplicates(replicates))
                .withSeed(options.seed)
                .withListener(console.progress("resampling"));
    }

    private static Map<String, Object> fields(
            Interval interval, @Nullable Double error, @Nullable List<Interval> pieces) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("estimate", interval.estimate());
        fields.put("lower", interval.lower());
        fields.put("upper", interval.upper());
        fields.put("lowerEnd", Spelling.of(interval.lowerEnd()));
        fields.put("upperEnd", Spelling.of(interval.upperEnd()));
        if (error != null) {
            fields.put("standardError", error);
        }
        if (pieces != null) {
            fields.put("pieces", Lists.map(pieces, piece -> List.of(piece.lower(), piece.upper())));
        }
        return fields;
    }

    private String text(Map<String, Interval> intervals, Map<String, Double> errors) {
        List<List<String>> table = new ArrayList<>(
                List.of(List.of("", "Estimate", "Lower", "Upper", errors.isEmpty() ? "" : "Std. error")));
        Function<Interval.End, String> mark = kind -> kind == Interval.End.BOUND ? " (bound)" : "";
        intervals.forEach((name, interval) -> table.add(List.of(
                name,
                shown(name, interval.estimate()),
                shown(name, interval.lower()) + mark.apply(interval.lowerEnd()),
                shown(name, interval.upper()) + mark.apply(interval.upperEnd()),
                errors.containsKey(name) ? Spelling.rounded(errors.get(name), 4) : "")));
        return Spelling.rounded(100 * level) + "% "
                + (errors.isEmpty() ? "profile-likelihood" : bca ? "bootstrap BCa" : "bootstrap percentile")
                + (oneSided ? " limits, each one-sided\n" : " intervals\n") + Spelling.columns(table);
    }

    private static boolean isDeviation(String name) {
        return name.startsWith("sd(") && name.endsWith(")");
    }

    /** Returns the names of the random effects' standard deviations, if they have a likelihood to profile. */
    private static List<String> deviations(GlmFit fit) {
        Refit best = Access.get().view(fit).best();
        return best.law().isLeastSquares() || best.integratedScale().isPresent()
                ? Lists.map(fit.model().randomEffects().keySet(), key -> "sd(" + key + ")")
                : List.of();
    }
}
