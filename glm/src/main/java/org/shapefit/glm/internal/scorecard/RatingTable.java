package org.shapefit.glm.internal.scorecard;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.model.RatedRows;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/** A fit as tables of bands, with the model that they make and its distance from the fit. */
public final class RatingTable {
    private final RatedRows rows;
    private final @Nullable PointScale points;

    /** The η of a row in every base band, without offsets, and the tables. Any points are whole. */
    private final double base;

    private final List<EffectTable> tables;
    private final FittedModel model;
    private final double[] exact;
    private final double[] banded;

    /** The error before any points were rounded. */
    private final double bandingError;

    /** Takes the most bands of a curve, the edges that are given for some columns, and any scale of points. */
    public RatingTable(Fit fit, int most, Map<String, double[]> edges, @Nullable PointScale points) {
        this.points = points;
        FittedModel source = fit.model();
        List<TermSum> sums = TermSum.of(source);
        rows = RatedRows.of(fit);
        Banding banding = new Banding(rows, sums, most, edges);
        List<EffectTable> plain = Lists.map(sums, sum -> EffectTable.of(rows, sum, banding));
        double height = (source.predictor().terms().get(0) instanceof Intercept ? source.beta()[0] : 0)
                + plain.stream().mapToDouble(EffectTable::height).sum();
        FittedModel unrounded = BandedModel.of(rows, source.law(), height, plain, 1);
        base = points == null ? height : points.eta(points.at(height));
        tables = points == null
                ? plain
                : Lists.map(plain, table -> table.withEffects(effect -> points.added(effect) / points.slope() + 0.0));
        model = points == null ? unrounded : BandedModel.of(rows, source.law(), base, tables, 1);
        exact = rows.etas(source);
        banded = rows.etas(model);
        bandingError = error(rows.etas(unrounded));
    }

    /** Returns the model that predicts by the tables. */
    public FittedModel model() {
        return model;
    }

    /** Returns the model whose prediction is a row's points, given a law with the identity link. */
    public FittedModel points(Law identity) {
        PointScale scale = Objects.requireNonNull(points);
        return BandedModel.of(
                rows,
                identity,
                scale.at(base),
                Lists.map(tables, table -> table.withEffects(scale::added)),
                scale.slope());
    }

    private double error(double[] eta) {
        return Math.sqrt(rows.mean(Vectors.map(Vectors.minus(eta, exact), away -> away * away)));
    }

    /** Returns the root mean square of the change in η. */
    public double error() {
        return error(banded);
    }

    /** Returns the largest such change. */
    public double largestError() {
        return Vectors.largest(Vectors.of(exact.length, i -> rows.finite()[i] > 0 ? banded[i] - exact[i] : 0));
    }

    /** Returns how much the deviance rises. */
    public double addedDeviance() {
        return rows.deviance(banded) - rows.deviance(exact);
    }

    /** One line of the printed table. */
    private record Line(
            List<String> names,
            double exposure,
            double effect,
            double points,
            @Nullable String note) {}

    private List<Line> lines() {
        List<Line> lines = new ArrayList<>();
        lines.add(new Line(
                List.of("(base)"),
                Vectors.sum(rows.exposure()),
                base + model.linkShift(),
                points == null ? Double.NaN : points.at(base),
                null));
        for (EffectTable table : tables) {
            List<Bands> axes = table.axes();
            // A column without a band of gaps may still take them, as the band of its fill does.
            int[] fills = axes.stream()
                    .mapToInt(axis -> axis.gaps()
                            ? -1
                            : Optional.ofNullable(model.inputs().fills().get(axis.column()))
                                    .map(axis::find)
                                    .orElse(-1))
                    .toArray();
            for (int cell = 0; cell < table.effects().length; cell++) {
                List<String> names = new ArrayList<>();
                List<String> notes = new ArrayList<>(cell == table.base() ? List.of("base level") : List.of());
                for (int k = 0; k < axes.size(); k++) {
                    int band = EffectTable.band(axes, cell, k);
                    String label = axes.get(k).label(band);
                    names.add(axes.get(k).column());
                    names.add(
                            band == fills[k] && !label.equals(Bands.MISSING) ? label + " or " + Bands.MISSING : label);
                }
                if (table.unbounded()[cell] != 0) {
                    notes.add("no finite estimate");
                }
                double effect = table.effects()[cell];
                lines.add(new Line(
                        names,
                        table.exposure()[cell],
                        effect,
                        points == null ? Double.NaN : points.added(effect),
                        notes.isEmpty() ? null : String.join("; ", notes)));
            }
        }
        return lines;
    }

    /** Returns the base and then every cell of every table, one to a row. */
    public Frame frame() {
        List<Line> lines = lines();
        Map<String, Column> columns = new LinkedHashMap<>();
        List<String> headings = List.of("variable", "band", "variable2", "band2");
        boolean twoWay = tables.stream().anyMatch(table -> table.axes().size() == 2);
        IntStream.range(0, twoWay ? 4 : 2)
                .forEach(k -> columns.put(
                        headings.get(k),
                        Column.Labels.of(lines.stream()
                                .map(line -> k < line.names.size() ? line.names.get(k) : null)
                                .toArray(String[]::new))));
        Function<ToDoubleFunction<Line>, Column> numbers =
                value -> new Column.Numbers(lines.stream().mapToDouble(value).toArray());
        columns.put("exposure", numbers.apply(Line::exposure));
        columns.put("effect", numbers.apply(Line::effect));
        if (!model.law().ratio().isEmpty()) {
            columns.put("relativity", numbers.apply(line -> Math.exp(line.effect)));
        }
        if (points != null) {
            columns.put("points", numbers.apply(Line::points));
        }
        columns.put("note", Column.Labels.of(lines.stream().map(Line::note).toArray(String[]::new)));
        return Frame.of(lines.size(), columns);
    }

    /** Returns sentences on how to read the table, and on its error. */
    public List<String> notes() {
        Predictor predictor = rows.fit().model().predictor();
        Law law = model.law();
        List<String> notes = new ArrayList<>();
        notes.add("A row's " + law.meaning() + " is the base plus its effect in each table"
                + (predictor.offsets().isEmpty() ? "" : ", plus " + Spelling.list(predictor.offsets())) + "."
                + (law.ratio().isEmpty()
                        ? ""
                        : " The relativities, which multiply, are "
                                + law.ratio().toLowerCase(Locale.ROOT) + "s to the base level."));
        if (points != null) {
            notes.add(Spelling.exact(points.score()) + " points stand for odds of " + Spelling.exact(points.odds())
                    + " to 1 against the event, and every " + Spelling.exact(points.doubling()) + " more double them.");
        }
        if (!predictor.randomEffects().isEmpty()) {
            notes.add("The groups of a random effect are tabled as levels, so a new group is an unseen level.");
        }
        if (model.hasUnbounded()) {
            notes.add(
                    "The data are separated. The size of an effect that has no finite estimate means nothing, and its rows are left out of the error.");
        }
        notes.add(errorNote());
        return notes;
    }

    private String errorNote() {
        double rounding = Banding.ROUNDING * Vectors.largest(exact);
        if (largestError() <= rounding) {
            return "The table is exact on the fitted rows.";
        }
        String inPoints = points == null
                ? ""
                : " That is " + Spelling.rounded(-points.slope() * error(), 3) + " points"
                        + (bandingError <= rounding
                                ? ", all from rounding them."
                                : "; the bands alone give " + Spelling.rounded(-points.slope() * bandingError, 3)
                                        + ".");
        return "On the fitted rows the table moves the " + model.law().meaning() + " by " + Spelling.rounded(error(), 3)
                + " in root mean square." + inPoints + " The largest move is " + Spelling.rounded(largestError(), 3)
                + ", and the deviance changes by " + Spelling.rounded(addedDeviance(), 3) + ".";
    }
}
