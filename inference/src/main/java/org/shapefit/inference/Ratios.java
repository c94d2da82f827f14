package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.inference.internal.bands.ColumnRange;
import org.shapefit.inference.internal.bands.HeldRow;
import org.shapefit.inference.internal.bands.Limits;
import org.shapefit.inference.internal.bands.RatioCurve;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The odds, rate, risk, time or hazard ratio along one column of a fitted or saved model, against a reference value:
 * exp(η(x) − η(reference)), with the other predictors held. Immutable.
 *
 * <pre>{@code
 * RatioTable odds = Ratios.of(fit.model(), "age").withReference(50).pointwise(0.95);
 * }</pre>
 *
 * <p>Terms that do not read the column cancel. If one that does also reads a factor, as after {@code by}, each level
 * has its own curve. Random effects and offsets are left out. The limits are made as in {@link Bands}, but for the
 * difference, so they close to 1 at the reference; under a monotone shape they are monotone, and do not cross 1.
 */
public final class Ratios {
    /** More curves than this are of no use in a table or a chart. */
    private static final int MOST_CURVES = 100;

    /** A simultaneous band over more rows than this takes its multiplier from an even choice of them. */
    private static final int MOST_ROWS = 4000;

    private final ModelView model;
    private final String column;
    private final @Nullable String reference;
    private final List<String> values;
    private final Map<String, String> others;
    private final boolean hazards;

    private Ratios(
            ModelView model,
            String column,
            @Nullable String reference,
            List<String> values,
            Map<String, String> others,
            boolean hazards) {
        this.model = model;
        this.column = column;
        this.reference = reference;
        this.values = values;
        this.others = others;
        this.hazards = hazards;
    }

    /**
     * Returns the ratios along a column, against its first level or its least value.
     *
     * @throws IllegalArgumentException unless the link is the logit or the logarithm, and a fixed term reads the column
     */
    public static Ratios of(GlmModel model, String column) {
        ModelView view = Access.get().view(model);
        Checks.require(
                !view.law().ratio().isEmpty(),
                "ratios need the logit or the log link, but this is "
                        + view.law().name() + " with the " + view.law().link() + " link");
        Ratios ratios = new Ratios(view, HeldRow.column(view, column), null, List.of(), Map.of(), false);
        Checks.require(!ratios.terms().isEmpty(), Spelling.quote(column) + " is in no fixed term, so it has no ratios");
        return ratios;
    }

    /** Sets the value at which the ratio is 1. Of bins, it names the one that holds it. */
    public Ratios withReference(double value) {
        return withReference(Spelling.exact(Checks.finite("the reference", value)));
    }

    /** Sets it as a level, a date or a number. */
    public Ratios withReference(String value) {
        return new Ratios(model, column, value, values, others, hazards);
    }

    /** Sets the values that are tabled beside the reference; by default every level, or about ten round numbers. */
    public Ratios over(double... numbers) {
        return over(ColumnRange.texts(Checks.finite("the values", numbers)));
    }

    /** Sets them as levels, dates or numbers. */
    public Ratios over(List<String> texts) {
        return new Ratios(model, column, reference, List.copyOf(texts), others, hazards);
    }

    /**
     * Holds other predictors at their values in a table of one row. A number that shares a term with the column needs
     * one.
     *
     * @throws IllegalArgumentException unless it has one row, which is complete, and only the model's other columns
     */
    public Ratios at(Table row) {
        Map<String, String> held = new HashMap<>();
        HeldRow.of(model, Access.get().frame(row))
                .columns()
                .forEach((name, own) -> held.put(name, Objects.requireNonNull(own.label(0))));
        Checks.require(
                !held.containsKey(column),
                Spelling.quote(column) + " is the column of the ratios, so it cannot be held");
        return new Ratios(model, column, reference, values, held, hazards);
    }

    /**
     * Returns the hazard ratios of a Weibull model in place of its time ratios. Their limits allow for the error in its
     * scale. Those of a Cox model are hazard ratios already.
     *
     * @throws IllegalArgumentException for any other family
     */
    public Ratios forHazards() {
        String family = model.law().name();
        boolean weibull = family.equals("weibull");
        Checks.require(
                weibull || model.law().ratio().equals(RatioTable.HAZARD),
                "only the weibull and cox families have hazard ratios, but this is " + family);
        return new Ratios(model, column, reference, values, others, weibull);
    }

    /**
     * Returns the ratios with limits that each cover their own value. A model without {@link Bands} gets NaN for them.
     *
     * @throws IllegalArgumentException if a value is not one that the column can take, a number that shares a term with
     *     it is not held, or the level is not strictly between 0 and 1
     */
    public RatioTable pointwise(double level) {
        return table(level, null);
    }

    /**
     * Returns the ratios with limits that cover every curve at once, over the data's whole range. It simulates 10⁴
     * curves.
     *
     * @throws IllegalArgumentException as {@link #pointwise} does
     */
    public RatioTable simultaneous(double level, long seed) {
        return table(level, Simulation.DEFAULT.withSeed(seed));
    }

    private List<Effect> terms() {
        return Lists.filter(
                model.terms(), term -> term.columns().contains(column) && !term.isRandom() && !term.marksGaps());
    }

    private RatioTable table(double level, @Nullable Simulation simulation) {
        DoubleUnaryOperator student = Limits.student(level);
        List<Effect> terms = terms();
        ColumnRange range = new ColumnRange(model, terms, column);
        List<String> asked = values.isEmpty() ? range.usual() : values;
        // The reference comes first among the tabled values.
        List<String> tabled = Lists.concat(List.of(reference != null ? reference : first(range, asked)), asked);
        double[] places = range.positions(range.read(tabled));
        Column along = range.isFactor()
                ? inOrder(range.read(tabled), places)
                : range.read(ColumnRange.texts(range.grid(tabled)));
        double[] positions = range.positions(along);
        int origin = Arrays.binarySearch(positions, places[0] + 0.0);
        int[] shown = Arrays.stream(places)
                .mapToInt(x -> Arrays.binarySearch(positions, x + 0.0))
                .distinct()
                .sorted()
                .toArray();

        int size = along.size();
        // The curves' rows come one curve after another.
        Frame rows = crossed(cells(terms), column, along);

        checkPredicted(terms, rows);
        List<RatioCurve> curves = Lists.of(rows.size() / size, c -> {
            RatioCurve curve = RatioCurve.of(model, terms, rows.slice(c * size, (c + 1) * size), origin);
            return hazards ? curve.ofHazards(model.linearPredictor().beta()) : curve;
        });
        Limits limits = model.uncertainty() == null ? null : Limits.ofDifferences(model, simulation != null);
        double least = limits == null || simulation == null
                ? 0
                : limits.multiplier(varying(curves, limits), simulation, level);
        DoubleUnaryOperator multiplier = degrees -> Math.max(least, student.applyAsDouble(degrees));
        IntFunction<double[]> limit = side -> limits == null
                ? Vectors.filled(rows.size(), Double.NaN)
                : ratios(curves, curve -> curve.limits(limits, side, multiplier));
        Band band = new Band(ratios(curves, RatioCurve::logs), limit.apply(-1), limit.apply(1), List.of());

        int[] inTable = Vectors.which(rows.size(), row -> Arrays.binarySearch(shown, row % size) >= 0);
        Map<String, Column> columns = new LinkedHashMap<>();
        for (String name :
                Lists.union(List.of(column), List.copyOf(rows.columns().keySet()))) {
            columns.put(name, new ColumnRange(model, terms, name).shown(rows.column(name)));
        }
        return new RatioTable(
                new RatioTable.Heading(
                        hazards ? RatioTable.HAZARD : model.law().ratio(), column, origin, level, simulation != null),
                Frame.of(rows.size(), columns),
                band,
                inTable,
                warnings(terms, rows.select(inTable), band));
    }

    private static double[] ratios(List<RatioCurve> curves, Function<RatioCurve, double[]> logs) {
        return curves.stream()
                .map(logs)
                .flatMapToDouble(Arrays::stream)
                .map(Math::exp)
                .toArray();
    }

    /** Refuses rows for which the model predicts nothing. */
    private static void checkPredicted(List<Effect> terms, Frame rows) {
        for (Effect term : terms) {
            Checks.require(
                    term.beyondData(rows) == 0
                            || Arrays.stream(term.values(rows)).noneMatch(Double::isNaN),
                    "some of the ratios need " + term.label() + " at values" + Limits.BEYOND
                            + ", where this model is not extrapolated");
        }
    }

    /** Returns each of some rows with each value of another column. */
    private static Frame crossed(Frame rows, String name, Column values) {
        int count = rows.size() * values.size();
        return rows.select(IntStream.range(0, count).map(k -> k / values.size()).toArray())
                .with(
                        name,
                        values.select(IntStream.range(0, count)
                                .map(k -> k % values.size())
                                .toArray()));
    }

    /** The default reference does not move with the values that are asked for, if the model knows its own. */
    private String first(ColumnRange range, List<String> asked) {
        return (values.isEmpty() || !range.isKnown() ? asked : range.usual()).get(0);
    }

    /** Returns one value for each place, in their order. */
    private static Column inOrder(Column values, double[] places) {
        Map<Double, Integer> rows = new TreeMap<>();
        for (int i = 0; i < places.length; i++) {
            rows.putIfAbsent(places[i], i);
        }
        return values.select(rows.values().stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns a row for each curve: every combination of the other columns of some terms, each held or a factor. */
    private Frame cells(List<Effect> terms) {
        Frame cells = Frame.of(1, Map.of());
        for (String name : terms.stream()
                .flatMap(term -> term.columns().stream())
                .distinct()
                .filter(own -> !own.equals(column))
                .toList()) {
            ColumnRange range = new ColumnRange(model, terms, name);
            String held = others.get(name);
            String shared = "the ratios of " + Spelling.quote(column) + " depend on " + Spelling.quote(name);
            Checks.require(held != null || range.isFactor(), shared + "; give its value (--at, or Ratios.at)");
            Column own = range.read(held == null ? range.usual() : List.of(held));
            // This refuses an unknown level by its column's name.
            range.positions(own);
            Checks.require(
                    cells.size() * own.size() <= MOST_CURVES,
                    shared + ", which makes over " + MOST_CURVES + " curves; give its value (--at, or Ratios.at)");
            cells = crossed(cells, name, own);
        }
        return cells;
    }

    /** Returns the differences that have an error, and a finite one. */
    private static SparseRow[] varying(List<RatioCurve> curves, Limits limits) {
        List<SparseRow> rows = curves.stream()
                .flatMap(curve -> Arrays.stream(curve.rows()))
                .filter(row -> limits.error(row) > 0 && Double.isFinite(limits.error(row)))
                .toList();
        int count = Math.min(rows.size(), MOST_ROWS);
        return SparseRow.rows(count, k -> rows.get((int) ((long) k * rows.size() / count)));
    }

    private List<String> warnings(List<Effect> terms, Frame tabled, Band band) {
        List<String> warnings = new ArrayList<>();
        String subject = "ratios of " + Spelling.quote(column);
        Uncertainty uncertainty = model.uncertainty();
        if (uncertainty == null) {
            warnings.add("The " + subject + " have no limits, since this model has no bands.");
        } else {
            terms.stream()
                    .flatMap(term -> term.jumps(uncertainty.departures().jumps()).stream())
                    .forEach(place -> warnings.add("The data suggest a jump in " + place
                            + ", which a smooth curve cannot follow, so the limits of its ratios cover too little."));
        }
        if (terms.stream().anyMatch(term -> term.beyondData(tabled) > 0)) {
            warnings.add("Some " + subject + " rest on values" + Limits.BEYOND + ", where the curve is extrapolated.");
        }
        if (model.hasUnbounded()) {
            warnings.add("The fitted data were separated, so any of the " + subject
                    + " that is vast or tiny has no finite estimate, and its limits mean nothing.");
        } else if (Arrays.stream(band.upper()).anyMatch(Double::isInfinite)
                || Arrays.stream(band.lower()).anyMatch(limit -> limit == 0)) {
            warnings.add("The data do not determine some " + subject
                    + ". Their estimates are arbitrary, and their limits open.");
        }
        return warnings;
    }
}
