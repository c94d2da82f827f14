package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.io.SqlDialect;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shapefit export}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Print a saved model's prediction as one SQL expression in its columns.",
        footer = "%nExample:%n  shapefit export model.json --sql sqlite")
final class ExportCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "MODEL.json", description = "A model written by --save.")
    private Path model;

    @Option(
            names = "--sql",
            required = true,
            paramLabel = "DIALECT",
            order = 1,
            description = "ansi (as DuckDB reads it), sqlite, spark or postgres.")
    private String dialect;

    @Option(
            names = "--struct",
            paramLabel = "COL",
            order = 2,
            description = "A column that is a struct, so that the model's COL.x is its field x. May be repeated.")
    private List<String> structs = new ArrayList<>();

    @Option(
            names = "--quantile",
            paramLabel = "P",
            order = 3,
            description = "Of several centiles, write only this one; by default each is a named column.")
    private @Nullable Double quantile;

    @Mixin
    private ScoringOptions scoring;

    ExportCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        SqlDialect chosen = Spelling.constant(SqlDialect.class, "dialect", dialect);
        ModelFile saved =
                quantile == null ? scoring.read(model) : scoring.read(model).atLevel(quantile);
        String sql = CentileOutput.openLevels(saved)
                .map(levels -> CentileOutput.sql(saved, levels, chosen, structs))
                .orElseGet(() -> saved.toSql(chosen, structs));
        console.out().print(sql + "\n");
        boolean unbounded =
                saved.glm().filter(glm -> Access.get().view(glm).hasUnbounded()).isPresent();
        if (unbounded) {
            console.warn(
                    "The fitted data were separated, so some coefficients have no finite estimate. The SQL scores a row that rests on one at its limit, and cannot warn.");
        }
        Records.recall(saved, console, unbounded);
        return 0;
    }
}
