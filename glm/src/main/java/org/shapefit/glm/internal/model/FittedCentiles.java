package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.CentileFitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.terms.Predictor;

/** A finished fit of several centiles, with how each fits the rows. */
public final class FittedCentiles implements CentileFitView {
    /** Of more coefficients than this, the summary shows only the first. */
    private static final int MOST_SHOWN = 40;

    private final CentileEstimate estimate;
    private final CentileCurves model;
    private final FittedData data;
    private final double[][] fitted;
    private final List<String> warnings;

    /**
     * Fits a model, whose warnings follow those of its rows.
     *
     * @param asked the model as the user gave it, before any terms for gaps were added
     */
    public FittedCentiles(ModelSpec asked, ModelSpec given, LocalRows rows, List<String> earlier) {
        List<String> said = new ArrayList<>(earlier);
        estimate = CentileEstimate.of(given, rows, said);
        Estimate middle = estimate.middle();
        CentileCurves curves = estimate.curves();
        Observations observed = estimate.selection().spec().outcome().read(rows.frame());
        data = new FittedData(
                rows.frame(), observed.y(), Vectors.of(observed.size(), observed::weightOfOne), observed.counts());
        fitted = curves.fitted(rows.frame());
        said.addAll(FitWarnings.of(middle, Separation.of(middle), middle.degreesOfFreedom()));
        tooExtreme(curves.levels(), middle.likelihood().count()).ifPresent(said::add);
        warnings = said.stream().distinct().toList();
        FitRecord fit = FitRecords.of(asked, middle, curves.terms().formula(), warnings);
        model = new CentileCurves(curves.law(), curves.curves(), curves.anchor(), curves.resolution(), fit);
    }

    /** Returns a warning of any levels that lie beyond what this many observations can show. */
    private static Optional<String> tooExtreme(double[] levels, long count) {
        List<String> rare = Arrays.stream(levels)
                .filter(level -> (double) (count + 1) * Math.min(level, 1 - level) < 1)
                .mapToObj(Spelling::exact)
                .toList();
        return rare.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "Of " + Spelling.count(count, "observation") + ", less than one is expected beyond the level "
                                + Spelling.list(rare)
                                + ". Such a curve only follows the most extreme rows, and new rows will pass"
                                + " it more often than its level says.");
    }

    @Override
    public CentileCurves model() {
        return model;
    }

    @Override
    public FittedData data() {
        return data;
    }

    @Override
    public String responseLabel() {
        return estimate.selection().spec().formula().response().label();
    }

    /** Returns what limits trust in the fit. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns each level's weighted check loss. */
    public double[] losses() {
        double[] y = data.responses();
        return Vectors.of(fitted.length, k -> {
            Law law = model.curves().get(k).law();
            return Vectors.dot(data.totalWeights(), Vectors.of(y.length, i -> law.deviance(y[i], fitted[k][i])));
        });
    }

    /** Returns the share of the weight that lies strictly below each curve. */
    public double[] sharesBelow() {
        double[] y = data.responses();
        return Vectors.of(fitted.length, k -> share(i -> y[i] < fitted[k][i] && !model.isOn(y[i], fitted[k][i])));
    }

    /** Returns the share that lies on each. */
    public double[] sharesOn() {
        return Vectors.of(fitted.length, k -> share(i -> model.isOn(data.responses()[i], fitted[k][i])));
    }

    private double share(IntPredicate row) {
        double[] weights = data.totalWeights();
        return Vectors.sum(Vectors.select(weights, Vectors.which(weights.length, row))) / Vectors.sum(weights);
    }

    /** Returns the λ of each penalised term, or of each of its parts, by its label. */
    public Map<String, Double> lambdas() {
        Map<String, Double> lambdas = new LinkedHashMap<>();
        for (Predictor.Placed part : estimate.middle().predictor().parts()) {
            Arrays.stream(estimate.middle()
                            .problem()
                            .penalties(own -> own.term() == part.term() && own.part() == part.index()))
                    .findFirst()
                    .ifPresent(a -> lambdas.put(part.label(), estimate.lambdas()[a]));
        }
        return Collections.unmodifiableMap(lambdas);
    }

    @Override
    public Map<String, List<List<String>>> tables() {
        double[] levels = model.levels();
        double[] losses = losses();
        double[] below = sharesBelow();
        double[] on = sharesOn();
        List<List<String>> centiles = new ArrayList<>(List.of(List.of("Level", "Below", "On", "Touching", "Loss")));
        for (int k = 0; k < levels.length; k++) {
            int level = k;
            centiles.add(List.of(
                    Spelling.exact(levels[k]),
                    decimal(below[k]),
                    decimal(on[k]),
                    k == 0 ? "" : decimal(share(i -> model.isOn(fitted[level][i], fitted[level - 1][i]))),
                    Spelling.rounded(losses[k])));
        }
        centiles.add(List.of("All", "", "", "", Spelling.rounded(Vectors.sum(losses))));
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        tables.put("Centiles", centiles);
        tables.put("Coefficients", coefficients());
        tables.put("Curves", curves());
        return tables;
    }

    private static String decimal(double share) {
        return String.format(Locale.ROOT, "%.3f", share);
    }

    /** Returns a row for each coefficient that is not a curve's, with a column for each level. */
    private List<List<String>> coefficients() {
        Design design = estimate.middle().design();
        List<String> names = design.terms().stream()
                .filter(term -> term.basis().isParametric())
                .flatMap(design::names)
                .toList();
        double[] levels = model.levels();
        List<List<String>> table = new ArrayList<>();
        table.add(Lists.concat(List.of("Coefficient"), Lists.of(levels.length, k -> Spelling.exact(levels[k]))));
        for (String name : names.subList(0, Math.min(MOST_SHOWN, names.size()))) {
            table.add(Lists.concat(
                    List.of(name),
                    Lists.map(
                            model.curves(),
                            curve -> Spelling.rounded(
                                    Objects.requireNonNull(curve.coefficients().get(name)), 4))));
        }
        if (names.size() > MOST_SHOWN) {
            table.add(Lists.concat(
                    List.of("and " + (names.size() - MOST_SHOWN) + " more"), Collections.nCopies(levels.length, "")));
        }
        return table;
    }

    private List<List<String>> curves() {
        Map<String, Double> lambdas = lambdas();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Term", "Basis", "Lambda")));
        for (Predictor.Placed own : estimate.middle().predictor().parts()) {
            Basis basis = own.part().basis();
            if (!basis.isParametric()) {
                table.add(List.of(
                        own.label(),
                        String.valueOf(basis.size()),
                        Spelling.rounded(lambdas.getOrDefault(own.label(), 0.0), 3)));
            }
        }
        return table;
    }

    @Override
    public List<String> notes() {
        List<String> choices = estimate.selection().choices();
        return Lists.concat(
                List.of(
                        "Below and On are shares of the rows; Touching is the share at which a curve meets the one below."),
                choices.isEmpty()
                        ? List.of()
                        : List.of("The level nearest the median chose " + String.join(" and ", choices) + "."));
    }

    @Override
    public String text(long rows, long dropped) {
        long count = estimate.middle().likelihood().count();
        StringBuilder text = new StringBuilder(Spelling.printable(model.terms().formula()))
                .append("\nFamily " + model.law().name() + "; " + Spelling.count(rows, "row"))
                .append(count > rows ? " standing for " + Spelling.count(count, "observation") : "")
                .append(dropped > 0 ? ", and " + dropped + " dropped for missing values\n" : "\n");
        tables().values().forEach(table -> text.append(table.size() > 1 ? "\n" + Spelling.columns(table) : ""));
        text.append('\n');
        notes().forEach(note -> text.append(Spelling.printable(note)).append('\n'));
        return text.toString();
    }
}
