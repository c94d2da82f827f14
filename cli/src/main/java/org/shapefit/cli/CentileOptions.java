package org.shapefit.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import picocli.CommandLine.Option;

/** What {@code predict} does with a model of several centiles. */
final class CentileOptions {
    @Option(
            names = "--centile",
            order = 2,
            description =
                    "For a model of several quantiles: add the centile of each row's measured response, from 0 to 1.")
    private boolean wanted;

    /** The rows so far whose centile lies beyond the outer levels. */
    private long outside;

    /** Returns the columns to read, and refuses the option for another kind of model. */
    List<String> columnsRead(ModelFile saved) {
        if (!wanted) {
            return saved.columns();
        }
        CentileModel model = saved.centiles()
                .orElseThrow(() -> new IllegalArgumentException(
                        "--centile needs a model of several quantiles, as from --family 'quantile(0.1, 0.5, 0.9)'"));
        return Lists.union(saved.columns(), Access.get().centiles(model).terms().responseColumns());
    }

    /** Returns the columns to add to some rows, with a prediction first. */
    Map<String, double[]> columns(ModelFile saved, Table table) {
        CentileModel model = saved.centiles().orElseThrow();
        double[] levels = model.levels();
        Map<String, double[]> columns = CentileOutput.openLevels(saved).isPresent()
                ? CentileOutput.columns("prediction", levels, model.predict(table))
                : new LinkedHashMap<>(Map.of("prediction", saved.predict(table)));
        if (wanted) {
            double[] centiles = model.centiles(table);
            outside += Arrays.stream(centiles)
                    .filter(own -> own < levels[0] || own > levels[levels.length - 1])
                    .count();
            columns.put("centile", centiles);
        }
        return columns;
    }

    void warn(Console console) {
        if (outside > 0) {
            console.warn("The response of " + Spelling.count(outside, "row")
                    + " lies beyond the outer curves, where its centile assumes a normal tail.");
        }
    }
}
