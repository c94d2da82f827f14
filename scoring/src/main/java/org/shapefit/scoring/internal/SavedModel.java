package org.shapefit.scoring.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.SqlTarget;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.VennAbers;
import org.shapefit.isotonic.internal.joint.Planes;

/** A model of any kind, with the columns that it reads. */
public sealed interface SavedModel extends Serializable {
    /** Returns the columns that prediction reads. */
    List<String> columns();

    /** Returns what it knows of those columns. */
    Inputs inputs();

    /** Returns how it reads a column of new rows. */
    default ColumnRule rule(String column) {
        return inputs().rule(column, List.of());
    }

    /** Returns each row's prediction; NaN where a value is missing. */
    double[] predict(Frame frame);

    /** Returns its prediction as one SQL expression. */
    String sql(SqlTarget target);

    /** Returns how it was fitted, if that is known. */
    @Nullable
    FitRecord provenance();

    /** Returns its JSON form. */
    Map<String, Object> fields();

    /** Returns the oldest version of the format that can hold it. */
    default int version() {
        return inputs().hasDecisiveNotation() ? 3 : 1;
    }

    /** Returns the model that knows its columns' kinds, and how it was fitted; a GLM does already. */
    default SavedModel with(Inputs known, @Nullable FitRecord fit) {
        return this;
    }

    private static Inputs readInputs(Tree model) {
        return model.has("inputs") ? Inputs.read(model.get("inputs")) : Inputs.NONE;
    }

    private static @Nullable Map<String, Object> saved(Inputs inputs) {
        return inputs.kinds().isEmpty() ? null : inputs.save(new Fields()).map();
    }

    private static double[] rising(Tree list) {
        double[] x = list.numbers();
        if (x.length == 0 || IntStream.range(1, x.length).anyMatch(k -> x[k] <= x[k - 1])) {
            throw list.wrong("a strictly rising list");
        }
        return x;
    }

    /** Returns a column of numbers, read by the rules of the fit. */
    default double[] numbers(Frame frame, String column) {
        return inputs().matched(frame.only(List.of(column)), name -> List.of()).numbers(column);
    }

    /** Returns its columns as one point for each row, read by the rules of the fit. */
    default double[][] points(Frame frame) {
        return inputs().matched(frame.only(columns()), name -> List.of()).points(columns());
    }

    /** A GLM. */
    record OfGlm(ModelView model) implements SavedModel {
        @Override
        public String sql(SqlTarget target) {
            return model.sql(target);
        }

        @Override
        public int version() {
            return model.formatVersion();
        }

        @Override
        public @Nullable FitRecord provenance() {
            return model.provenance();
        }

        @Override
        public ColumnRule rule(String column) {
            return model.rule(column);
        }

        @Override
        public Inputs inputs() {
            return model.inputs();
        }

        @Override
        public List<String> columns() {
            return model.linearPredictor().columns();
        }

        @Override
        public double[] predict(Frame frame) {
            return model.predict(frame);
        }

        @Override
        public Map<String, Object> fields() {
            return model.save();
        }
    }

    /**
     * Several centiles.
     *
     * @param chosen the position of the level that stands for them where one prediction is wanted, if any does
     */
    record OfCentiles(CentileView model, @Nullable Integer chosen) implements SavedModel {
        static OfCentiles read(Tree tree) {
            CentileView model = Access.get().readCentiles(tree);
            return new OfCentiles(
                    model, tree.has("chosen") ? model.find(tree.get("chosen").number()) : null);
        }

        /** Returns that position, and refuses a model that has none. */
        public int level() {
            if (chosen == null) {
                throw new IllegalArgumentException("the model has several centiles, but this takes one prediction for"
                        + " each row; in a program, choose a level with ModelFile.atLevel, or get them all from"
                        + " ModelFile.centiles");
            }
            return chosen;
        }

        @Override
        public String sql(SqlTarget target) {
            return model.sql(level(), target);
        }

        @Override
        public int version() {
            return 3;
        }

        @Override
        public @Nullable FitRecord provenance() {
            return model.provenance();
        }

        @Override
        public ColumnRule rule(String column) {
            return model.terms().rule(column);
        }

        @Override
        public Inputs inputs() {
            return model.terms().inputs();
        }

        @Override
        public List<String> columns() {
            return model.terms().linearPredictor().columns();
        }

        @Override
        public double[] predict(Frame frame) {
            return model.predict(frame)[level()];
        }

        @Override
        public Map<String, Object> fields() {
            return model.save()
                    .put("chosen", chosen == null ? Double.NaN : model.levels()[chosen])
                    .map();
        }
    }

    /** An unsmoothed curve in one column. */
    record OfCurve(
            Curve curve,
            String column,
            Inputs inputs,
            @Nullable FitRecord provenance) implements SavedModel {
        @Override
        public SavedModel with(Inputs known, @Nullable FitRecord fit) {
            return new OfCurve(curve, column, known, fit);
        }

        static OfCurve read(Tree tree) {
            double[] x = rising(tree.get("x"));
            Criterion bounds = Criterion.SQUARES.withBounds(
                    tree.number("lower", Double.NEGATIVE_INFINITY), tree.number("upper", Double.POSITIVE_INFINITY));
            return new OfCurve(
                    new Curve(
                            new Polyline(x, tree.get("y").numbers(x.length)),
                            Spelling.constant(
                                    Extrapolation.class,
                                    "rule",
                                    tree.get("beyond").text()),
                            bounds),
                    tree.get("column").text(),
                    readInputs(tree),
                    FitRecord.read(tree));
        }

        @Override
        public String sql(SqlTarget target) {
            return UnsmoothedSql.of(this, target);
        }

        @Override
        public List<String> columns() {
            return List.of(column);
        }

        @Override
        public double[] predict(Frame frame) {
            return curve.at(numbers(frame, column));
        }

        @Override
        public Map<String, Object> fields() {
            return new Fields()
                    .put("kind", "isotonic")
                    .put("column", column)
                    .put(FitRecord.KEY, FitRecord.save(provenance))
                    .put("inputs", saved(inputs))
                    .put("beyond", Spelling.of(curve.beyond()))
                    .put("lower", curve.bounds().lower())
                    .put("upper", curve.bounds().upper())
                    .put("x", curve.line().x())
                    .put("y", curve.line().y())
                    .map();
        }
    }

    /**
     * A map from one column of scores to probabilities.
     *
     * @param outcome where the fitted table held its outcomes, if that is known
     */
    record OfCalibration(
            Calibrator map,
            String column,
            Inputs inputs,
            @Nullable ResponseColumns outcome,
            @Nullable FitRecord provenance)
            implements SavedModel {
        @Override
        public SavedModel with(Inputs known, @Nullable FitRecord fit) {
            return new OfCalibration(map, column, known, outcome, fit);
        }

        static OfCalibration read(Tree tree) {
            double[] scores = rising(tree.get("scores"));
            int pieces = 2 * scores.length + 1;
            Calibrator map = switch (tree.get("method").text()) {
                case "isotonic" ->
                    new Calibrator.Interpolated(new Polyline(scores, probabilities(tree.get("values"), scores.length)));
                case "venn-abers" ->
                    new VennAbers(scores, probabilities(tree.get("p0"), pieces), probabilities(tree.get("p1"), pieces));
                default -> throw tree.get("method").wrong("isotonic or venn-abers");
            };
            return new OfCalibration(
                    map,
                    tree.get("column").text(),
                    readInputs(tree),
                    tree.has("outcome") ? ResponseColumns.read(tree.get("outcome")) : null,
                    FitRecord.read(tree));
        }

        private static double[] probabilities(Tree list, int length) {
            double[] values = list.numbers(length);
            if (Arrays.stream(values).anyMatch(value -> value < 0 || value > 1)) {
                throw list.wrong("a list of probabilities");
            }
            return values;
        }

        @Override
        public int version() {
            return 3;
        }

        @Override
        public String sql(SqlTarget target) {
            return UnsmoothedSql.of(this, target);
        }

        @Override
        public List<String> columns() {
            return List.of(column);
        }

        @Override
        public double[] predict(Frame frame) {
            return Vectors.map(numbers(frame, column), map::at);
        }

        @Override
        public Map<String, Object> fields() {
            Fields fields = new Fields()
                    .put("kind", "calibration")
                    .put("method", map instanceof VennAbers ? "venn-abers" : "isotonic")
                    .put("column", column)
                    .put(FitRecord.KEY, FitRecord.save(provenance))
                    .put("inputs", saved(inputs))
                    .put("outcome", outcome == null ? null : outcome.save())
                    .put("scores", map.scores());
            if (map instanceof VennAbers steps) {
                return fields.put("p0", steps.p0()).put("p1", steps.p1()).map();
            }
            return fields.put("values", ((Calibrator.Interpolated) map).line().y())
                    .map();
        }
    }

    /** An unsmoothed function of several columns. */
    record OfEnvelope(
            Envelope envelope,
            List<String> columns,
            Inputs inputs,
            @Nullable FitRecord provenance) implements SavedModel {
        @Override
        public SavedModel with(Inputs known, @Nullable FitRecord fit) {
            return new OfEnvelope(envelope, columns, known, fit);
        }

        static OfEnvelope read(Tree tree) {
            List<String> columns = tree.get("columns").texts();
            int[] directions = Arrays.stream(tree.get("directions").numbers(columns.size()))
                    .mapToInt(direction -> direction < 0 ? -1 : 1)
                    .toArray();
            double[][] points = tree.get("points").matrix(columns.size());
            double[] values = tree.get("values").numbers(points.length);
            if (values.length == 0 || IntStream.range(1, values.length).anyMatch(k -> values[k] < values[k - 1])) {
                throw tree.get("values").wrong("a rising list");
            }
            return new OfEnvelope(
                    new Envelope(directions, points, values), columns, readInputs(tree), FitRecord.read(tree));
        }

        @Override
        public String sql(SqlTarget target) {
            return UnsmoothedSql.of(this, target);
        }

        @Override
        public double[] predict(Frame frame) {
            return IsotonicAccess.get().model(envelope).predict(points(frame));
        }

        @Override
        public Map<String, Object> fields() {
            return new Fields()
                    .put("kind", "componentwise")
                    .put("columns", columns)
                    .put(FitRecord.KEY, FitRecord.save(provenance))
                    .put("inputs", saved(inputs))
                    .put(
                            "directions",
                            Arrays.stream(envelope.directions()).boxed().toList())
                    .put("points", List.of(envelope.points()))
                    .put("values", envelope.values())
                    .map();
        }
    }

    /** A jointly convex or concave function of several columns. */
    record OfPlanes(
            Planes planes,
            List<String> columns,
            Inputs inputs,
            @Nullable FitRecord provenance) implements SavedModel {
        @Override
        public SavedModel with(Inputs known, @Nullable FitRecord fit) {
            return new OfPlanes(planes, columns, known, fit);
        }

        static OfPlanes read(Tree tree) {
            List<String> columns = tree.get("columns").texts();
            int size = columns.size();
            double[][] slopes = tree.get("slopes").matrix(size);
            if (size == 0 || slopes.length == 0) {
                throw tree.get("slopes").wrong("at least one plane");
            }
            int bend = switch (tree.get("shape").text()) {
                case "convex" -> 1;
                case "concave" -> -1;
                default -> throw tree.get("shape").wrong("convex or concave");
            };
            return new OfPlanes(
                    new Planes(
                            bend,
                            tree.get("centre").numbers(size),
                            tree.get("heights").numbers(slopes.length),
                            slopes,
                            tree.get("tie").number(),
                            tree.get("least").numbers(size),
                            tree.get("greatest").numbers(size)),
                    columns,
                    readInputs(tree),
                    FitRecord.read(tree));
        }

        @Override
        public int version() {
            return 3;
        }

        @Override
        public String sql(SqlTarget target) {
            return UnsmoothedSql.of(this, target);
        }

        @Override
        public double[] predict(Frame frame) {
            return IsotonicAccess.get().model(planes).predict(points(frame));
        }

        @Override
        public Map<String, Object> fields() {
            return new Fields()
                    .put("kind", "planes")
                    .put("shape", planes.bend() > 0 ? "convex" : "concave")
                    .put("columns", columns)
                    .put(FitRecord.KEY, FitRecord.save(provenance))
                    .put("inputs", saved(inputs))
                    .put("least", planes.least())
                    .put("greatest", planes.greatest())
                    .put("centre", planes.centre())
                    .put("tie", planes.tie())
                    .put("heights", planes.heights())
                    .put("slopes", List.of(planes.slopes()))
                    .map();
        }
    }
}
