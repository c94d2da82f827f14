package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.Outputs;
import org.shapefit.io.internal.table.CsvOutput;
import picocli.CommandLine.Option;

/** The rating table or points scorecard that {@code fit} writes. */
final class ScorecardOptions {
    @Option(
            names = "--scorecard",
            paramLabel = "FILE.csv",
            order = 60,
            description = "Write the fit as a rating table: each variable's bands, exposure and effects.")
    private @Nullable Path table;

    @Option(
            names = "--points",
            paramLabel = "S,O,D",
            order = 61,
            description = "Give it in points: S at odds of O to 1 against the event, and D more to double them.")
    private @Nullable String points;

    @Option(
            names = "--most-bands",
            paramLabel = "N",
            order = 62,
            description = "The most bands of a curve; 10 by default.")
    private @Nullable Integer most;

    @Option(
            names = "--edges",
            paramLabel = "COL=A,B",
            order = 63,
            description = "Band a column at these numbers or dates. May be repeated.")
    private List<String> edges = new ArrayList<>();

    @Option(
            names = "--save-banded",
            paramLabel = "MODEL.json",
            order = 64,
            description = "Save the model that predicts by the table, for predict, evaluate and export.")
    private @Nullable Path banded;

    @Option(
            names = "--save-points",
            paramLabel = "MODEL.json",
            order = 65,
            description = "Save the model that predicts the points.")
    private @Nullable Path pointsModel;

    /** Returns the files to be written. */
    List<Path> paths() {
        OutputOptions.checkTable(table);
        return Stream.of(table, banded, pointsModel).filter(Objects::nonNull).toList();
    }

    /** Says whether the user asked for anything of it. A report has one unasked, if the model allows. */
    boolean isAsked() {
        return !paths().isEmpty() || points != null || most != null || !edges.isEmpty();
    }

    /** Reads the options, before the fit is made, and returns what makes the scorecard of that. */
    Function<GlmFit, Scorecard> maker() {
        Checks.require(pointsModel == null || points != null, "--save-points goes with --points");
        double[] scale = points == null ? new double[0] : numbers("--points", points);
        Checks.require(
                points == null || scale.length == 3,
                "--points takes a score, the odds there and the points that double them, as in 600,50,20");
        Map<String, double[]> given = new LinkedHashMap<>();
        for (String own : edges) {
            int sign = own.lastIndexOf('=');
            Checks.require(sign > 0, "--edges takes a column and its edges, as in age=25,40,60");
            String column = own.substring(0, sign);
            Checks.require(
                    given.put(column, numbers("--edges", own.substring(sign + 1))) == null,
                    "--edges names " + Spelling.quote(column) + " twice");
        }
        return fit -> {
            Scorecard card =
                    most == null ? Scorecard.of(fit) : Scorecard.of(fit).withMostBands(most);
            for (Map.Entry<String, double[]> own : given.entrySet()) {
                card = card.withEdges(own.getKey(), own.getValue());
            }
            return points == null ? card : card.withPoints(scale[0], scale[1], scale[2]);
        };
    }

    private static double[] numbers(String option, String list) {
        return Arrays.stream(list.split(",", -1))
                .map(String::strip)
                .mapToDouble(text -> {
                    try {
                        return new Comparison.Text(text).compute(Frame.of(1, Map.of()))[0];
                    } catch (IllegalArgumentException other) {
                        throw new IllegalArgumentException(
                                option + ": " + Spelling.quote(text) + " is no number, nor a date such as 2025-01-31",
                                other);
                    }
                })
                .toArray();
    }

    /** Adds the files that were asked for. */
    void write(Scorecard card, Outputs outputs) throws IOException {
        if (table != null) {
            outputs.add(
                    table,
                    CsvOutput.named(table, out -> CsvOutput.write(Access.get().frame(card.table()), out)));
        }
        if (banded != null) {
            outputs.add(banded, ModelFile.of(card.model())::write);
        }
        if (pointsModel != null) {
            outputs.add(pointsModel, ModelFile.of(card.pointsModel())::write);
        }
    }

    /** Returns its part of the JSON result. */
    static Map<String, Object> fields(Scorecard card) {
        return new Fields()
                .put("error", card.error())
                .put("largestError", card.largestError())
                .put("addedDeviance", card.addedDeviance())
                .put("notes", card.notes())
                .map();
    }
}
