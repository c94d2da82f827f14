package org.shapefit.inference.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.PopulationShift;

/** Lays the figures of a validation out as rows of cells, for text and for a page. The first row names the columns. */
public final class Layouts {
    /** A factor may have thousands of levels, and a cross-validation as many folds. */
    private static final int MOST_LISTED = 100;

    /** The significant digits of a cell. */
    static final int DIGITS = 4;

    /** Beyond these, {@link Spelling#rounded} writes an exponent. */
    private static final int MOST_WHOLE_DIGITS = 9;

    private Layouts() {}

    /** Returns the figures that suit an evaluation's family, by name; NaN for those that do not. */
    private static Map<String, Double> figures(Evaluation found) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("RMSE", found.rmse().orElse(Double.NaN));
        figures.put("Log loss", found.logLoss().orElse(Double.NaN));
        figures.put("Brier score", found.brierScore().orElse(Double.NaN));
        figures.put("AUC", found.auc().orElse(Double.NaN));
        figures.put("Concordance", found.concordance().orElse(Double.NaN));
        figures.put("Gini", found.gini().orElse(Double.NaN));
        figures.put(
                "Normalised Gini",
                found.auc().isPresent() ? Double.NaN : found.normalisedGini().orElse(Double.NaN));
        figures.put("KS", found.ks().orElse(Double.NaN));
        return figures;
    }

    /** Returns a name and a value for each of those that it has, with no row of headings. */
    public static List<List<String>> figureRows(Evaluation found) {
        return figures(found).entrySet().stream()
                .filter(figure -> !figure.getValue().isNaN())
                .map(figure -> List.of(figure.getKey(), Spelling.rounded(figure.getValue())))
                .toList();
    }

    /** Lays out each fold's figures. */
    private static List<List<String>> folds(Map<Integer, Evaluation> folds) {
        List<Evaluation> each = List.copyOf(folds.values());
        Function<Function<Evaluation, Double>, double[]> column =
                figure -> Vectors.of(each.size(), k -> figure.apply(each.get(k)));
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("Rows", column.apply(fold -> (double) fold.rows()));
        columns.put("Mean deviance", column.apply(Evaluation::meanDeviance));
        for (int k = 0; k < each.size(); k++) {
            for (Map.Entry<String, Double> figure : figures(each.get(k)).entrySet()) {
                columns.computeIfAbsent(figure.getKey(), name -> new double[each.size()])[k] = figure.getValue();
            }
        }
        return table("Fold", Lists.map(folds.keySet(), String::valueOf), columns);
    }

    /** Lays out actual against expected, with or without the lift. */
    public static List<List<String>> of(ActualExpected bands, boolean withLift) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        String mean = bands.hasExposure() ? " rate" : " mean";
        columns.put(bands.hasExposure() ? "Exposure" : "Weight", bands.exposure());
        columns.put("Actual", bands.actual());
        columns.put("Expected", bands.expected());
        columns.put("A/E", bands.ratio());
        columns.put("Actual" + mean, bands.actualRate());
        columns.put("Expected" + mean, bands.expectedRate());
        if (withLift) {
            columns.put("Lift", bands.lift());
            columns.put("Cumulative lift", bands.cumulativeLift());
        }
        return table(bands.name(), bands.labels(), columns);
    }

    /** Lays out the bands of a stability index. */
    public static List<List<String>> of(PopulationShift shift) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("Baseline", shift.baseline());
        columns.put("Current", shift.current());
        columns.put("PSI", shift.contributions());
        return table(shift.name(), shift.labels(), columns);
    }

    /** Lays out the index of each of some variables. */
    public static List<List<String>> indices(List<PopulationShift> shifts) {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Variable", "PSI")));
        shifts.forEach(shift -> table.add(List.of(shift.name(), cell(shift.psi()))));
        return table;
    }

    /** Leaves out the columns that have no value. */
    private static List<List<String>> table(String corner, List<String> labels, Map<String, double[]> columns) {
        columns.values().removeIf(values -> Arrays.stream(values).allMatch(Double::isNaN));
        List<List<String>> table = new ArrayList<>(List.of(Lists.concat(List.of(corner), columns.keySet())));
        for (int k = 0; k < Math.min(labels.size(), MOST_LISTED); k++) {
            int row = k;
            table.add(Lists.concat(List.of(labels.get(k)), Lists.map(columns.values(), values -> cell(values[row]))));
        }
        if (labels.size() > MOST_LISTED) {
            table.add(List.of("and " + (labels.size() - MOST_LISTED) + " more"));
        }
        return table;
    }

    private static String cell(double value) {
        return Double.isNaN(value) ? "" : number(value, DIGITS);
    }

    /** Rounds to some significant digits, but keeps every digit of a number that is written without an exponent. */
    static String number(double value, int digits) {
        String whole = Spelling.rounded(Math.rint(Math.abs(value)), MOST_WHOLE_DIGITS);
        return Spelling.rounded(value, whole.contains("e") ? digits : Math.max(digits, whole.length()));
    }

    /** Returns the tables that follow an evaluation's overall figures, by their headings. */
    public static Map<String, List<List<String>>> tables(
            Evaluation found, @Nullable ActualExpected byPrediction, List<ActualExpected> byVariable) {
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        Map<Integer, Evaluation> folds = found.folds();
        if (!folds.isEmpty()) {
            tables.put("Each fold", folds(folds));
        }
        if (byPrediction != null) {
            tables.put("Actual against expected, from the highest " + byPrediction.name(), of(byPrediction, true));
        }
        byVariable.forEach(bands -> tables.put("Actual against expected by " + bands.name(), of(bands, false)));
        return tables;
    }
}
