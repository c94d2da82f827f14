package org.shapefit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.charts.Report;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileFitView;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.inference.Evaluation;
import org.shapefit.io.ModelFile;
import org.shapefit.io.SqlDialect;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.scoring.internal.SavedCentiles;

/** What the commands print and write for a family of several quantiles. */
final class CentileOutput {
    private CentileOutput() {}

    /** Returns the name of one level's column, such as prediction_0.1. */
    static String name(String stem, double level) {
        return stem + "_" + Spelling.exact(level);
    }

    /** Returns a column for each level. */
    static Map<String, double[]> columns(String stem, double[] levels, double[][] values) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, levels.length).forEach(k -> columns.put(name(stem, levels[k]), values[k]));
        return columns;
    }

    /** Writes a fit's files and prints its summary. */
    static void ofFit(CentileFit fit, InputOptions.Input input, OutputOptions output, Console console)
            throws IOException {
        CentileModel model = fit.model();
        CentileFitView view = Access.get().centiles(fit);
        double[] levels = model.levels();
        output.write(
                input,
                null,
                ModelFile.of(model),
                new OutputOptions.Display() {
                    @Override
                    public Map<String, double[]> columns() {
                        return CentileOutput.columns("fitted", levels, fit.fitted());
                    }

                    @Override
                    public Figure plot() {
                        return Charts.fit(fit);
                    }

                    @Override
                    public Report report() {
                        return Report.of(fit);
                    }
                },
                console);
        Map<String, Object> coefficients = new LinkedHashMap<>();
        Arrays.stream(levels).forEach(level -> coefficients.put(Spelling.exact(level), model.coefficients(level)));
        new Result(fit.rows(), fit.dropped(), fit.warnings())
                .put("formula", model.formula().toString())
                .put("family", model.family().toString())
                .put("link", model.family().link().toString())
                .put("deviance", Vectors.sum(fit.losses()))
                .put("levels", levels)
                .put("losses", fit.losses())
                .put("sharesBelow", fit.sharesBelow())
                .put("sharesOn", fit.sharesOn())
                .put("coefficients", coefficients)
                .put("lambdas", fit.lambdas())
                .print(console, output.json, () -> view.text(fit.rows(), fit.dropped()));
    }

    /** Prints the evaluation of each level. */
    static void ofEvaluation(double[] levels, List<Evaluation> each, int dropped, boolean json, Console console)
            throws IOException {
        Evaluation first = each.get(0);
        double[] losses = each.stream().mapToDouble(Evaluation::deviance).toArray();
        double[] means = each.stream().mapToDouble(Evaluation::meanDeviance).toArray();
        double[] below = each.stream().mapToDouble(Evaluation::shareBelow).toArray();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Level", "Share below", "Mean loss")));
        for (int k = 0; k < levels.length; k++) {
            table.add(List.of(
                    Spelling.exact(levels[k]),
                    String.format(Locale.ROOT, "%.3f", below[k]),
                    Spelling.rounded(means[k])));
        }
        table.add(List.of("All", "", Spelling.rounded(Vectors.sum(means))));
        new Result(first.rows(), dropped, first.warnings())
                .put("unscored", first.unscored())
                .put("deviance", Vectors.sum(losses))
                .put("meanDeviance", Vectors.sum(means))
                .put("levels", levels)
                .put("losses", losses)
                .put("sharesBelow", below)
                .print(
                        console,
                        json,
                        () -> Spelling.count(first.rows(), "row") + " judged"
                                + (first.unscored() > 0 ? ", and " + first.unscored() + " could not be scored" : "")
                                + "\n\n" + Spelling.columns(table));
    }

    /** Returns each level's expression under the name of its column, as the list of a SELECT. */
    static String sql(ModelFile saved, double[] levels, SqlDialect dialect, List<String> structs) {
        Sql sql = Sql.valueOf(dialect.name());
        String list = Arrays.stream(levels)
                .mapToObj(level ->
                        saved.atLevel(level).toSql(dialect, structs) + " AS " + sql.name(name("prediction", level)))
                .collect(Collectors.joining(",\n"));
        if (dialect == SqlDialect.SQLITE) {
            Sql.checkLength(list.length());
        }
        return list;
    }

    /** Returns the levels of a saved model, unless it has none or one of them has been chosen. */
    static Optional<double[]> openLevels(ModelFile saved) {
        return ModelAccess.get().saved(saved) instanceof SavedCentiles own && own.chosen() == null
                ? Optional.of(own.model().levels())
                : Optional.empty();
    }
}
