package org.shapefit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Term;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.Goric;
import org.shapefit.inference.InformationCriterion;
import org.shapefit.inference.ModelComparison;
import org.shapefit.inference.ModelSearch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shapefit search}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description =
                "Choose terms and shapes to add to a formula, or weigh hypotheses about it, by an information criterion or held-out log loss.",
        footer = "%nExample:%n  shapefit search air_quality.csv 'ozone ~ 1' --shape temp --add wind --add solar")
final class SearchCommand implements Callable<Integer> {
    private static final String GORICA = "gorica";
    private static final String LOG_LOSS = "logloss";
    private static final int DEFAULT_FOLDS = 10;

    private final Console console;

    @Mixin
    private ModelOptions model;

    @Option(
            names = "--add",
            paramLabel = "TERMS",
            order = 1,
            description = "A term that may be added, or several rivals with ; between them; may be repeated.")
    private List<String> choices = new ArrayList<>();

    @Option(
            names = "--shape",
            paramLabel = "COL",
            order = 2,
            description = "A column for which to choose among no term, a line and each shape; may be repeated.")
    private List<String> shapes = new ArrayList<>();

    @Option(
            names = "--hypothesis",
            paramLabel = "TEXT",
            order = 3,
            description = "Weigh one hypothesis against its complement, or several against each other.")
    private List<String> hypotheses = new ArrayList<>();

    @Option(
            names = "--criterion",
            paramLabel = "C",
            order = 4,
            description =
                    "For terms: bic (default), aic, goric, or logloss, which is cross-validated. For hypotheses: goric (default) or gorica.")
    private @Nullable String criterion;

    @Option(
            names = "--folds",
            paramLabel = "K",
            order = 4,
            description = "For logloss: the number of folds (default 10).")
    private @Nullable Integer folds;

    @Option(
            names = "--strategy",
            paramLabel = "S",
            order = 5,
            description = "automatic (default), exhaustive, local, annealing or genetic.")
    private String strategy = "automatic";

    @Mixin
    private RandomOptions options;

    SearchCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Checks.require(
                hypotheses.isEmpty() != (choices.isEmpty() && shapes.isEmpty()),
                "give either --hypothesis, or --add and --shape");
        Checks.require(folds == null || (hypotheses.isEmpty() && isByLogLoss()), "--folds needs --criterion logloss");
        if (hypotheses.isEmpty()) {
            search();
        } else {
            weigh();
        }
        return 0;
    }

    private boolean isByLogLoss() {
        return criterion != null && criterion.replaceAll("[-_ ]", "").equalsIgnoreCase(LOG_LOSS);
    }

    private void search() throws IOException {
        Glm base = model.glm();
        String chosen = isByLogLoss()
                ? LOG_LOSS
                : Objects.requireNonNullElse(criterion, "bic").strip().toLowerCase(Locale.ROOT);
        List<String> known = List.of("aic", "bic", "goric", LOG_LOSS);
        Checks.require(known.contains(chosen), Spelling.unknown("criterion", chosen, known));
        ModelSearch search = (isByLogLoss()
                        ? ModelSearch.of(base).withLogLoss(Objects.requireNonNullElse(folds, DEFAULT_FOLDS))
                        : ModelSearch.of(base)
                                .withCriterion(Spelling.constant(InformationCriterion.class, "criterion", chosen)))
                .withStrategy(Spelling.constant(ModelSearch.Strategy.class, "strategy", strategy))
                .withSeed(options.seed)
                .withListener(console.progress("fitting"));
        List<Term> all = new ArrayList<>();
        for (String column : shapes) {
            search = search.choosingShape(column);
            all.add(Term.linear(column));
        }
        for (String choice : choices) {
            List<Term> rivals =
                    Arrays.stream(choice.split(";", -1)).map(Term::parse).toList();
            search = search.choosingAmong(rivals.toArray(Term[]::new));
            all.addAll(rivals);
        }
        ModelComparison ranked = search.run(
                model.read(Access.get().withTerms(base, all), console).table());
        GlmFit best = ranked.best();
        result(
                        best,
                        Lists.concat(best.warnings(), ranked.warnings()),
                        chosen,
                        ranked.fits().stream()
                                .map(fit -> fit.model().formula().toString())
                                .toList(),
                        ranked.scores(),
                        ranked.weights())
                .print(
                        console,
                        options.json,
                        () -> Result.withoutWarnings(ranked)
                                + "Tests and intervals from the winner do not allow for the search.\n");
    }

    private void weigh() throws IOException {
        String chosen = Objects.requireNonNullElse(criterion, "goric").toLowerCase(Locale.ROOT);
        Checks.require(
                List.of("goric", GORICA).contains(chosen),
                Spelling.unknown("criterion", chosen, List.of("goric", GORICA)));
        List<Constraint> rivals = hypotheses.stream().map(Constraint::parse).toList();
        Glm glm = model.glm();
        GlmFit fit = glm.fit(model.read(glm, console).table());
        Goric weighed = chosen.equals(GORICA) ? Goric.approximate(fit, rivals) : Goric.of(fit, rivals);
        result(fit, fit.warnings(), chosen, weighed.hypotheses(), weighed.scores(), weighed.weights())
                .print(console, options.json, weighed::toString);
    }

    private static Result result(
            GlmFit fit,
            List<String> warnings,
            String criterion,
            List<String> names,
            double[] scores,
            double[] weights) {
        return new Result(fit.rows(), fit.dropped(), warnings)
                .put("criterion", criterion)
                .put(
                        "models",
                        IntStream.range(0, scores.length)
                                .mapToObj(k -> new Fields()
                                        .put("model", names.get(k))
                                        .put("score", scores[k])
                                        .put("weight", weights[k])
                                        .map())
                                .toList());
    }
}
