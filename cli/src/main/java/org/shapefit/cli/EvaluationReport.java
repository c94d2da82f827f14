package org.shapefit.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.internal.validation.Layouts;

/**
 * Shows an evaluation as text, JSON, charts or a page.
 *
 * @param byPrediction null for censored times, which have no bands
 */
record EvaluationReport(Evaluation found, @Nullable ActualExpected byPrediction, List<ActualExpected> byVariable) {

    String text() {
        StringBuilder text = new StringBuilder(found.toString());
        Layouts.tables(found, byPrediction, byVariable)
                .forEach((heading, table) ->
                        text.append("\n" + Spelling.printable(heading) + ":\n" + Spelling.columns(table)));
        return text.toString();
    }

    Report report() {
        return Report.of(found, ranked(), byVariable);
    }

    Figure plot() {
        return Charts.validation(found, ranked());
    }

    private ActualExpected ranked() {
        if (byPrediction == null) {
            throw new IllegalArgumentException(
                    "censored times and matched sets have no charts of validation, so they have no --report");
        }
        return byPrediction;
    }

    Map<String, Object> fields() {
        Fields fields = figures(found, new Fields());
        found.reliability()
                .ifPresent(curve -> fields.put(
                        "reliability",
                        new Fields().put("predicted", curve.breakpoints()).put("observed", curve.values())));
        found.brierParts()
                .ifPresent(parts -> fields.put(
                                "miscalibration", parts.miscalibration().orElse(Double.NaN))
                        .put("discrimination", parts.discrimination())
                        .put("uncertainty", parts.uncertainty()));
        List<Fields> folds = Lists.map(
                found.folds().entrySet(),
                fold -> figures(
                        fold.getValue(),
                        new Fields()
                                .put("fold", fold.getKey())
                                .put("rows", fold.getValue().rows())));
        fields.put("folds", folds.isEmpty() ? null : folds);
        if (byPrediction != null) {
            Fields variables = new Fields();
            byVariable.forEach(bands -> variables.put(bands.name(), bands(bands, false)));
            fields.put("bands", bands(byPrediction, true)).put("variables", variables);
        }
        return fields.map();
    }

    private static Fields figures(Evaluation own, Fields fields) {
        // An infinite figure is written, though Fields would leave it out.
        Map<String, Object> map = fields.map();
        map.put("unscored", own.unscored());
        map.put("deviance", own.deviance());
        map.put("meanDeviance", own.meanDeviance());
        own.rmse().ifPresent(value -> map.put("rmse", value));
        own.logLoss().ifPresent(value -> map.put("logLoss", value));
        own.brierScore().ifPresent(value -> map.put("brier", value));
        own.auc().ifPresent(value -> map.put("auc", value));
        own.concordance().ifPresent(value -> map.put("concordance", value));
        own.gini().ifPresent(value -> map.put("gini", value));
        own.normalisedGini().ifPresent(value -> map.put("normalisedGini", value));
        own.ks().ifPresent(value -> map.put("ks", value));
        return fields;
    }

    private static List<Fields> bands(ActualExpected bands, boolean ranked) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("lower", bands.lower());
        columns.put("upper", bands.upper());
        columns.put("exposure", bands.exposure());
        columns.put("actual", bands.actual());
        columns.put("expected", bands.expected());
        columns.put("ratio", bands.ratio());
        columns.put("lift", bands.lift());
        if (ranked) {
            columns.put("cumulativeLift", bands.cumulativeLift());
        }
        return objects(bands.labels(), columns);
    }

    /** Returns an object for each band, with its label and those of its values that it has. */
    static List<Fields> objects(List<String> labels, Map<String, double[]> columns) {
        return Lists.of(labels.size(), band -> {
            Fields fields = new Fields().put("label", labels.get(band));
            columns.forEach((key, values) -> fields.put(key, values[band]));
            return fields;
        });
    }
}
