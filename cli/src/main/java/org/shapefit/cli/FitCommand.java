package org.shapefit.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.CoefficientEstimate;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.RatioTable;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code shapefit fit}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Fit a generalised linear or additive model whose terms may have a shape.",
        footer = "%nExample:%n  shapefit fit menarche.csv 'reached ~ increasing(age)' --family binomial --trials girls")
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelOptions model;

    @Mixin
    private OutputOptions output;

    @Mixin
    private ScorecardOptions scorecard;

    @Mixin
    private RatioOptions ratios;

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Glm glm = model.glm();
        output.check(model.data, Lists.concat(scorecard.paths(), ratios.checkedPaths()), console);
        Function<GlmFit, Scorecard> tabling = scorecard.maker();
        boolean centiles = model.centileLevels().length > 0;
        Checks.require(
                !centiles || !scorecard.isAsked(),
                "a scorecard needs one curve, but the family is " + model.family() + "; fit one level");
        Checks.require(
                !centiles || !ratios.isAsked(),
                "ratios need one curve, but the family is " + model.family() + "; fit one level");
        console.status().stage("reading the table");
        InputOptions.Input input = model.read(glm, console);
        if (centiles) {
            CentileOutput.ofFit(glm.fitCentiles(input.table()), input, output, console);
        } else {
            write(glm.fit(input.table()), input, tabling);
        }
        return 0;
    }

    /** Writes a fit's files and prints its summary. */
    private void write(GlmFit fit, InputOptions.Input input, Function<GlmFit, Scorecard> tabling) throws IOException {
        // Unlike fit.model(), this prepares nothing for bands unless they are saved or drawn.
        GlmModel fitted = Access.get().model(Access.get().view(fit).model());
        Scorecard card = tabling.apply(fit);
        // A scorecard that was asked for and cannot be made is refused before anything is written.
        List<String> cardNotes = scorecard.isAsked() ? card.notes() : List.of();
        List<RatioTable> tables = ratios.of(fitted);
        output.write(
                input,
                fit::fitted,
                ModelFile.of(fitted),
                new OutputOptions.Display() {
                    @Override
                    public Figure plot() {
                        return RatioOptions.figure(tables).orElseGet(() -> Charts.fit(fit));
                    }

                    @Override
                    public Report report() {
                        Report page = Report.of(fit).withScorecard(card);
                        for (RatioTable table : tables) {
                            page = page.withRatios(table);
                        }
                        return page;
                    }

                    @Override
                    public void addFiles(Outputs outputs) throws IOException {
                        scorecard.write(card, outputs);
                        ratios.write(tables, outputs);
                    }
                },
                console);
        Result result = result(fit, fitted, Lists.concat(fit.warnings(), RatioOptions.warnings(tables)));
        if (scorecard.isAsked()) {
            result.put("scorecard", ScorecardOptions.fields(card));
        }
        if (ratios.isAsked()) {
            result.put("ratios", RatioOptions.fields(tables));
        }
        String ofRatios = tables.isEmpty() ? "" : "\n" + RatioOptions.text(tables);
        String ofCard = cardNotes.isEmpty() ? "" : "\nScorecard\n" + String.join("\n", cardNotes) + "\n";
        result.print(
                console,
                output.json,
                () -> Access.get().view(fit).summary().text(fit.rows(), fit.dropped()) + ofRatios + ofCard);
    }

    private Result result(GlmFit fit, GlmModel fitted, List<String> warnings) {
        Result result = new Result(fit.rows(), fit.dropped(), warnings)
                .put("formula", fitted.formula().toString())
                .put("family", fitted.family().toString())
                .put("link", fitted.family().link().toString())
                .put("deviance", fit.deviance())
                .put("logLikelihood", fit.logLikelihood())
                .put("nullDeviance", fit.nullDeviance())
                .put("devianceExplained", fit.devianceExplained())
                .put("aic", fit.aic())
                .put("edf", fit.edf())
                .put("residualDegrees", fit.residualDegrees())
                .put("dispersion", fit.dispersion())
                .put("coefficients", fit.coefficients())
                .put("standardErrors", output.json ? fit.standardErrors() : Map.of())
                .put("onBound", fit.coefficientsOnBound())
                .put("estimates", output.json ? estimates(fit) : Map.of())
                .put("fittedLevels", fit.fittedLevels())
                .put("notes", fit.notes())
                .put("lambdas", fit.lambdas())
                .put("bindingConstraints", fit.bindingConstraints());
        Map<String, RandomEffect> random = fitted.randomEffects();
        if (!random.isEmpty()) {
            result.put("randomEffects", each(random, RandomEffect::standardDeviation))
                    .put("correlations", each(random, RandomEffect::correlations))
                    .put("groupEffects", each(random, RandomEffect::effects));
        }
        if (!fit.interactions().isEmpty()) {
            result.put(
                    "interactions",
                    Lists.map(
                            fit.interactions(),
                            pair -> new Fields()
                                    .put("variables", pair.variables())
                                    .put("term", pair.term())
                                    .put("gain", pair.gain())
                                    .put("standardError", pair.standardError())
                                    .map()));
        }
        fit.penaltyStrength().ifPresent(strength -> result.put("strength", strength));
        fit.concordance().ifPresent(share -> result.put("concordance", share));
        if (output.json && fitted.family().toString().startsWith("cox")) {
            result.put("proportionalHazards", fit.proportionalHazards());
        }
        fit.autocorrelation().ifPresent(rho -> result.put("rho", rho));
        fitted.scale().ifPresent(scale -> result.put("scale", scale));
        if (!fit.censoring().isEmpty()) {
            result.put("censoring", fit.censoring());
        }
        return result;
    }

    private static Map<String, Object> each(Map<String, RandomEffect> effects, Function<RandomEffect, Object> value) {
        Map<String, Object> values = new LinkedHashMap<>();
        effects.forEach((key, effect) -> values.put(key, value.apply(effect)));
        return values;
    }

    private static Map<String, Object> estimates(GlmFit fit) {
        Map<String, Object> all = new LinkedHashMap<>();
        for (CoefficientEstimate row : fit.estimates(0.95)) {
            Fields fields = new Fields()
                    .put("estimate", row.estimate())
                    .put("lower", row.lower())
                    .put("upper", row.upper());
            row.ratio()
                    .ifPresent(ratio -> fields.put("ratio", ratio)
                            .put("ratioLower", Math.exp(row.lower()))
                            .put("ratioUpper", Math.exp(row.upper())));
            row.logHazardRatio()
                    .ifPresent(log -> fields.put("hazardRatio", Math.exp(log.estimate()))
                            .put("hazardRatioLower", Math.exp(log.lower()))
                            .put("hazardRatioUpper", Math.exp(log.upper())));
            all.put(row.name(), fields.map());
        }
        return all;
    }
}
