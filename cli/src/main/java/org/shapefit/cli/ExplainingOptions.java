package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.io.ModelFile;
import org.shapefit.io.TableFile;
import org.shapefit.io.internal.ModelAccess;
import picocli.CommandLine.Option;

/** What {@code predict} says of each score besides its value: its reasons, and whether it can be believed. */
final class ExplainingOptions {
    @Option(
            names = "--reasons",
            order = 5,
            description = "Add what each variable adds to the linear predictor, beyond the fitted rows' average.")
    private boolean reasons;

    @Option(
            names = "--baseline",
            paramLabel = "ROW.csv",
            order = 5,
            description = "Give the reasons against the one row of this table instead.")
    private @Nullable Path baseline;

    @Option(
            names = "--slopes",
            order = 5,
            description = "For a jointly convex or concave model, add its slope in each predictor.")
    private boolean slopes;

    private @Nullable Scorer scorer;

    /** The rows so far whose scores rest on a coefficient that has no finite estimate. */
    private long unbounded;

    /** Reads any baseline, and refuses an output that would replace it. */
    void prepare(ModelFile saved, @Nullable Path out, Console console) throws IOException {
        Checks.require(
                !slopes || saved.jointlyConvex().isPresent(),
                "--slopes needs a jointly convex or concave model, from shapefit isotonic");
        if (!reasons && baseline == null) {
            return;
        }
        Checks.require(saved.centiles().isEmpty(), "several centiles have no reasons; fit one quantile for those");
        scorer = saved.glm()
                .orElseThrow(() -> new IllegalArgumentException(
                        "reasons need a model that was fitted to a formula, by shapefit fit"))
                .scorer();
        if (baseline != null) {
            OutputOptions.check(List.of(baseline), Stream.of(out), console);
            Table row = TableFile.of(baseline)
                    .withColumns(saved.columns())
                    .withRulesOf(saved)
                    .withEveryRow()
                    .read();
            row.warnings().forEach(console::warn);
            scorer = scorer.withBaseline(row);
        }
    }

    /** Returns the columns to add to some rows, and counts the unbounded ones. */
    Map<String, double[]> columns(ModelFile saved, Table table) {
        unbounded += saved.glm().map(glm -> glm.unboundedRows(table).length).orElse(0);
        Map<String, double[]> columns = new LinkedHashMap<>();
        if (slopes) {
            columns.putAll(JointOptions.columns(
                    saved.columns(),
                    saved.jointlyConvex()
                            .orElseThrow()
                            .slopes(ModelAccess.get().matched(saved, table).points(saved.columns()))));
        }
        if (scorer != null) {
            columns.put("baseline", Vectors.filled(table.rows(), scorer.baseline()));
            Table own = scorer.reasons(table);
            own.names().forEach(name -> columns.put("reason[" + name + "]", own.numbers(name)));
        }
        return columns;
    }

    boolean foundUnbounded() {
        return unbounded > 0;
    }

    void warn(Console console) {
        if (unbounded > 0) {
            console.warn(
                    "The prediction of " + Spelling.count(unbounded, "row")
                            + " rests on a coefficient that has no finite estimate, as for a level with no events."
                            + " It is at its limit only because the fitted data were separated; merge such levels, or fit with --firth.");
        }
    }
}
