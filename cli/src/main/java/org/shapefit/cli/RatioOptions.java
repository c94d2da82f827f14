package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Figure;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.RatioTable;
import org.shapefit.inference.Ratios;
import org.shapefit.inference.internal.bands.RatioText;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import picocli.CommandLine.Option;

/** The ratios that {@code shapefit fit} and {@code shapefit ratios} are asked for, and their forms of output. */
final class RatioOptions {
    private enum Kind {
        POINTWISE,
        SIMULTANEOUS
    }

    @Option(
            names = "--ratio",
            paramLabel = "COL[=REF]",
            order = 40,
            description =
                    "Give the odds, rate or hazard ratios along COL against the value REF (default: its first level or least value); may be repeated.")
    private List<String> asked = new ArrayList<>();

    @Option(
            names = "--values",
            paramLabel = "X",
            split = ",",
            order = 41,
            description = "The values to table, such as 20,30,40 (default: each level, or round numbers).")
    private List<String> values = new ArrayList<>();

    @Option(
            names = "--at",
            paramLabel = "COL=VALUE",
            order = 42,
            description = "The value of a predictor that shares a term with the ratios' column; may be repeated.")
    private Map<String, String> others = new LinkedHashMap<>();

    @Option(
            names = "--hazard",
            order = 43,
            description = "For the weibull family: hazard ratios in place of time ratios.")
    private boolean hazard;

    @Option(
            names = "--band",
            paramLabel = "B",
            order = 44,
            description = "The ratios' limits: pointwise (default) or simultaneous.")
    private @Nullable String band;

    @Option(names = "--level", paramLabel = "L", order = 45, description = "Their confidence level (default 0.95).")
    private @Nullable Double level;

    @Option(
            names = "--ratio-table",
            paramLabel = "FILE.csv",
            order = 46,
            description = "Write the table of ratios; - for standard output.")
    private @Nullable Path table;

    boolean isAsked() {
        return !asked.isEmpty();
    }

    /** Refuses options that do not go together, and returns the files that it will write. */
    List<Path> checkedPaths() {
        Checks.require(
                isAsked()
                        || (values.isEmpty()
                                && others.isEmpty()
                                && !hazard
                                && band == null
                                && level == null
                                && table == null),
                "--values, --at, --hazard, --band, --level and --ratio-table go with --ratio");
        Checks.require(
                asked.size() <= 1 || (values.isEmpty() && table == null),
                "--values and --ratio-table go with a single --ratio");
        Checks.fraction("--level", level());
        kind();
        OutputOptions.checkTable(table);
        return Stream.ofNullable(table).toList();
    }

    private double level() {
        return level == null ? 0.95 : level;
    }

    private Kind kind() {
        return band == null ? Kind.POINTWISE : Spelling.constant(Kind.class, "band", band);
    }

    /** Returns the values of {@code --at} as one row of text. */
    static Table row(Map<String, String> values) {
        Table.Builder row = Table.builder();
        values.forEach((name, value) -> row.add(name, new String[] {value}));
        return row.build();
    }

    List<RatioTable> of(GlmModel model) {
        return Lists.map(asked, text -> {
            String[] parts = text.split("=", 2);
            Ratios ratios = Ratios.of(model, parts[0].strip()).over(values);
            ratios = parts.length == 1 ? ratios : ratios.withReference(parts[1].strip());
            ratios = others.isEmpty() ? ratios : ratios.at(row(others));
            ratios = hazard ? ratios.forHazards() : ratios;
            return kind() == Kind.POINTWISE
                    ? ratios.pointwise(level())
                    : ratios.simultaneous(level(), Simulation.DEFAULT.seed());
        });
    }

    void write(List<RatioTable> all, Outputs outputs) throws IOException {
        if (table != null) {
            outputs.add(table, CsvOutput.named(table, text -> CsvOutput.write(withDates(all.get(0)), text)));
        }
    }

    /** Returns the table with any dates as text. */
    private static Frame withDates(RatioTable ratios) {
        return Access.get()
                .frame(ratios.table())
                .changed((name, column) -> column.dates()
                        ? Column.Labels.of(Lists.of(column.size(), row -> RatioText.cell(column, row))
                                .toArray(String[]::new))
                        : column);
    }

    static Optional<Figure> figure(List<RatioTable> all) {
        return all.stream().map(Charts::ratios).reduce(Figure::and);
    }

    static List<String> warnings(List<RatioTable> all) {
        return all.stream()
                .flatMap(ratios -> ratios.warnings().stream())
                .distinct()
                .toList();
    }

    static String text(List<RatioTable> all) {
        return all.stream().map(RatioTable::toString).collect(Collectors.joining("\n"));
    }

    static List<Map<String, Object>> fields(List<RatioTable> all) {
        return Lists.map(all, ratios -> {
            Map<String, Object> columns = new LinkedHashMap<>();
            withDates(ratios)
                    .columns()
                    .forEach((name, column) -> columns.put(
                            name,
                            column instanceof Column.Numbers numbers
                                    ? numbers.values()
                                    : Lists.of(column.size(), row -> RatioText.cell(column, row))));
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("kind", ratios.kind());
            fields.put("column", ratios.column());
            fields.put("reference", ratios.reference());
            fields.put("level", ratios.level());
            fields.put("simultaneous", ratios.isSimultaneous());
            fields.put("table", columns);
            return fields;
        });
    }
}
