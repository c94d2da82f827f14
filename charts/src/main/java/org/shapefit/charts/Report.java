package org.shapefit.charts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileFitView;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.PopulationShift;
import org.shapefit.inference.RatioTable;
import org.shapefit.inference.StabilityResult;
import org.shapefit.inference.internal.bands.RatioText;
import org.shapefit.inference.internal.validation.Banding;
import org.shapefit.inference.internal.validation.Layouts;
import org.shapefit.io.internal.Outputs;
import org.shapefit.isotonic.BrierParts;
import org.shapefit.isotonic.CalibrationFit;
import org.shapefit.isotonic.ComponentwiseFit;
import org.shapefit.isotonic.IsotonicFit;
import org.shapefit.isotonic.JointlyConvexFit;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.UnsmoothedText;

/**
 * One self-contained HTML page about a fit, an evaluation or a population's stability, with its tables and charts. Each
 * {@code with} method returns a changed copy. The layout may change.
 *
 * <pre>{@code
 * Report.of(fit).write(Path.of("report.html"));
 * }</pre>
 */
public final class Report {
    private final long rows;
    private final Page sections;
    private final Figure charts;

    // These are set only on a new copy, before it is returned.
    private String title;
    private OptionalLong dropped = OptionalLong.empty();
    private List<String> warnings = List.of();
    private List<RatioTable> ratios = List.of();
    private @Nullable Scorecard scorecard;
    private @Nullable Provenance provenance;
    private @Nullable String command;

    private Report(String title, long rows, Page sections, Figure charts) {
        this.title = title;
        this.rows = rows;
        this.sections = sections;
        this.charts = charts;
    }

    private Report changed(Consumer<Report> change) {
        Report copy = new Report(title, rows, sections, charts);
        copy.dropped = dropped;
        copy.warnings = warnings;
        copy.ratios = ratios;
        copy.scorecard = scorecard;
        copy.provenance = provenance;
        copy.command = command;
        change.accept(copy);
        return copy;
    }

    /**
     * Reports a fit's summary, binding constraints, rating table and provenance, with its diagnostic charts. It tests
     * each term that has a shape, or says why it cannot.
     */
    public static Report of(GlmFit fit) {
        GlmModel model = fit.model();
        Report report = new Report(
                        model.formula().toString(), fit.rows(), FitReport.sections(fit), FitReport.charts(fit))
                .withDropped(fit.dropped())
                .withWarnings(fit.warnings())
                .withScorecard(Scorecard.of(fit));
        return model.provenance().map(report::withProvenance).orElse(report);
    }

    /** Reports some centiles' summary, provenance and curves. */
    public static Report of(CentileFit fit) {
        CentileFitView view = Access.get().centiles(fit);
        Page page = new Page();
        view.tables().forEach(page::table);
        page.list("How to read it", view.notes());
        Report report = new Report(fit.model().formula().toString(), fit.rows(), page, Charts.fit(fit))
                .withDropped(fit.dropped())
                .withWarnings(fit.warnings());
        return fit.model().provenance().map(report::withProvenance).orElse(report);
    }

    /**
     * Reports an unsmoothed curve's loss and breakpoints, and draws it with two columns of a table.
     *
     * @throws IllegalArgumentException if the table lacks one
     */
    public static Report of(IsotonicFit fit, Table table, String x, String y) {
        UnsmoothedText text = IsotonicAccess.get().text(fit);
        boolean dates = Access.get().frame(table).column(x).dates();
        Page page = unsmoothed(
                text,
                fit.loss(),
                "Breakpoints (at most " + UnsmoothedText.MOST_LISTED + ")",
                UnsmoothedText.breakpoints(fit.model(), x, y, dates));
        return new Report(text.title(List.of(x), y), fit.fitted().length, page, Charts.fit(fit.model(), table, x, y));
    }

    /**
     * Reports an unsmoothed function that is monotone in several predictors, which are columns of the table.
     *
     * @throws IllegalArgumentException unless there is one column for each predictor
     */
    public static Report of(ComponentwiseFit fit, Table table, List<String> x, String y) {
        UnsmoothedText text = IsotonicAccess.get().text(fit);
        Figure charts = Charts.fit(fit.model(), table, x, y);
        return new Report(text.title(x, y), fit.fitted().length, unsmoothed(text, fit.loss(), "", List.of()), charts);
    }

    /**
     * Reports a jointly convex or concave function, with the range of its slopes.
     *
     * @throws IllegalArgumentException unless there is one column for each predictor
     */
    public static Report of(JointlyConvexFit fit, Table table, List<String> x, String y) {
        UnsmoothedText text = IsotonicAccess.get().text(fit);
        Figure charts = Charts.fit(fit.model(), table, x, y);
        Page page = unsmoothed(text, fit.loss(), "Slopes", UnsmoothedText.slopes(x, fit));
        return new Report(text.title(x, y), fit.fitted().length, page, charts);
    }

    /** Reports a calibration: the Brier score of the scores as they were given, its parts, and the map. */
    public static Report of(CalibrationFit fit) {
        BrierParts parts = fit.brierParts();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Figure", "Value")));
        parts.brier().ifPresent(value -> table.add(List.of("Brier score", Spelling.rounded(value))));
        parts.miscalibration().ifPresent(value -> table.add(List.of("Miscalibration", Spelling.rounded(value))));
        table.add(List.of("Discrimination", Spelling.rounded(parts.discrimination())));
        table.add(List.of("Uncertainty", Spelling.rounded(parts.uncertainty())));
        return new Report(
                        (fit.model().isVennAbers() ? "Venn-Abers" : "Isotonic") + " calibration",
                        fit.rows(),
                        new Page().table("The scores as they were given", table),
                        Charts.reliability(fit))
                .withWarnings(fit.warnings());
    }

    /**
     * Reports an evaluation's figures, with actual against expected in 10 bands of the prediction and of each variable.
     *
     * @throws IllegalArgumentException for censored times and matched sets, which have no such bands
     */
    public static Report of(Evaluation evaluation) {
        return of(
                evaluation,
                evaluation.byPrediction(Banding.DEFAULT_BANDS),
                List.copyOf(evaluation.byVariable(Banding.DEFAULT_BANDS).values()));
    }

    /**
     * Does the same in other bands, or by other columns.
     *
     * @param byPrediction from {@link Evaluation#byPrediction}
     * @param byVariable from {@link Evaluation#byVariable} or {@link Evaluation#byColumn}
     */
    public static Report of(Evaluation evaluation, ActualExpected byPrediction, List<ActualExpected> byVariable) {
        List<List<String>> figures = List.of(
                List.of("Figure", "Value"),
                List.of("Rows that could not be scored", String.valueOf(evaluation.unscored())),
                List.of("Mean deviance, or loss", Spelling.rounded(evaluation.meanDeviance())));
        Page page = new Page().table("All rows", Lists.concat(figures, Layouts.figureRows(evaluation)));
        Layouts.tables(evaluation, byPrediction, byVariable).forEach(page::table);
        Figure charts = byVariable.stream()
                .map(Charts::actualAgainstExpected)
                .reduce(Charts.validation(evaluation, byPrediction), Figure::and);
        return new Report("Validation", evaluation.rows(), page, charts).withWarnings(evaluation.warnings());
    }

    /** Reports the population stability index of the score and of each variable, with their bands. */
    public static Report of(StabilityResult stability) {
        List<PopulationShift> shifts = Lists.concat(
                stability.score().stream().toList(), stability.variables().values());
        Page page = new Page().table("Population stability index", Layouts.indices(shifts));
        shifts.forEach(shift -> page.table("Shares by " + shift.name(), Layouts.of(shift)));
        Figure charts =
                shifts.stream().map(Charts::stability).reduce(Figure::and).orElseThrow();
        return new Report(
                        "Population stability", stability.baselineRows() + (long) stability.currentRows(), page, charts)
                .withDropped(stability.dropped())
                .withWarnings(stability.warnings());
    }

    /** Returns the sections of an unsmoothed fit, with a table of details if it has any. */
    private static Page unsmoothed(UnsmoothedText text, double loss, String heading, List<List<String>> details) {
        return new Page()
                .table(
                        "Model",
                        List.of(
                                List.of("Fit", text.lossName()),
                                List.of("exact and unsmoothed", Spelling.rounded(loss))))
                .table(heading, details)
                .list(
                        "Tests of shape",
                        List.of(
                                "An unsmoothed fit assumes no law for the errors, so it has no test. The report of a model fitted from a formula has one for each shape."));
    }

    /** Gives the page another title. */
    public Report withTitle(String text) {
        return changed(copy -> copy.title = text);
    }

    /** Puts more warnings before its own, such as {@link Table#warnings}. None is shown twice. */
    public Report withWarnings(List<String> more) {
        return changed(copy -> copy.warnings = Lists.union(more, warnings));
    }

    /**
     * Says how many rows were dropped for missing values. An unsmoothed fit, a calibration and an evaluation do not
     * know that.
     *
     * @throws IllegalArgumentException if the number is negative
     */
    public Report withDropped(long count) {
        Checks.require(count >= 0, "the number of rows dropped cannot be negative, but is " + count);
        return changed(copy -> copy.dropped = OptionalLong.of(count));
    }

    /** Adds a table of ratios and its chart, after any that it has. */
    public Report withRatios(RatioTable table) {
        return changed(copy -> copy.ratios = Lists.concat(ratios, List.of(table)));
    }

    /** Shows this scorecard in place of the fit's plain rating table. */
    public Report withScorecard(Scorecard card) {
        return changed(copy -> copy.scorecard = card);
    }

    /** Shows how a model was fitted, as its file records it. The report of a formula's fit does already. */
    public Report withProvenance(Provenance fitted) {
        return changed(copy -> copy.provenance = fitted);
    }

    /** Ends the page with the command that makes it again. */
    public Report withCommand(String line) {
        return changed(copy -> copy.command = line);
    }

    /**
     * Saves the page, to a temporary file that then takes the name.
     *
     * @throws IOException if it cannot be written
     */
    public void write(Path path) throws IOException {
        Outputs.write(path, this::write);
    }

    /**
     * Writes the page as UTF-8, and leaves the stream open.
     *
     * @throws IOException if it cannot be written
     */
    public void write(OutputStream stream) throws IOException {
        String left = dropped.isPresent() ? "; " + dropped.getAsLong() + " dropped for missing values." : ".";
        Page page = new Page()
                .heading(title, Spelling.count(rows, "row") + " used" + left)
                .list("Warnings", warnings)
                .and(sections);
        for (RatioTable table : ratios) {
            page.table(RatioText.title(table), RatioText.cells(table))
                    .list("Warnings on these ratios", table.warnings());
        }
        if (scorecard != null) {
            ScorecardReport.add(page, scorecard);
        }
        if (provenance != null) {
            page.table("Provenance", items(provenance));
        }
        Figure all = Stream.concat(ratios.stream().map(Charts::ratios), Stream.of(charts))
                .reduce(Figure::and)
                .orElseThrow();
        Outputs.utf8(out -> page.write(out, title, all, command)).writeTo(stream);
    }

    private static List<List<String>> items(Provenance fit) {
        List<List<String>> items = new ArrayList<>(List.of(List.of("Item", "Value")));
        items.add(List.of("Formula as given", fit.formula()));
        items.add(List.of("Formula as fitted", fit.fittedFormula()));
        fit.options().forEach((name, value) -> items.add(List.of("Option " + name, value)));
        items.add(List.of("Rows that carry weight", Long.toString(fit.rows())));
        items.add(List.of("Digest of the data", fit.digest()));
        items.add(List.of("ShapeFit version", fit.version()));
        return items;
    }
}
