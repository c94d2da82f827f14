package org.shapefit.scoring.internal;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.VennAbers;

/** A map from one column of scores to probabilities. */
public record SavedCalibration(Calibrator map, String column) implements Unsmoothed {
    static SavedCalibration read(Tree tree) {
        double[] scores = SavedCurve.rising(tree.get("scores"));
        int pieces = 2 * scores.length + 1;
        Calibrator map = switch (tree.get("method").text()) {
            case "isotonic" ->
                new Calibrator.Interpolated(new Polyline(scores, probabilities(tree.get("values"), scores.length)));
            case "venn-abers" ->
                new VennAbers(scores, probabilities(tree.get("p0"), pieces), probabilities(tree.get("p1"), pieces));
            default -> throw tree.get("method").wrong("isotonic or venn-abers");
        };
        return new SavedCalibration(map, tree.get("column").text());
    }

    private static double[] probabilities(Tree list, int length) {
        double[] values = list.numbers(length);
        if (Arrays.stream(values).anyMatch(value -> value < 0 || value > 1)) {
            throw list.wrong("a list of probabilities");
        }
        return values;
    }

    @Override
    public List<String> columns() {
        return List.of(column);
    }

    @Override
    public double[] range(int position) {
        double[] scores = map.scores();
        return new double[] {scores[0], scores[scores.length - 1]};
    }

    @Override
    public double[] predict(Frame rows) {
        return Vectors.map(rows.numbers(column), map::at);
    }

    @Override
    public String sql(Sql sql, SqlColumns row) {
        if (map instanceof Calibrator.Interpolated own) {
            Curve curve = new Curve(own.line(), Extrapolation.CONSTANT, Criterion.SQUARES.withBounds(0, 1));
            return new SavedCurve(curve, column).sql(sql, row);
        }
        VennAbers steps = (VennAbers) map;
        int[] starts = Vectors.which(
                steps.p0().length, piece -> piece == 0 || steps.probability(piece) != steps.probability(piece - 1));
        String score = row.get(column).number();
        return row.expression(sql.narrow(row.steps().let(search(steps, starts, score, 0, starts.length))));
    }

    /** Returns a binary search among some runs of pieces that share a probability, given each run's first piece. */
    private static String search(VennAbers steps, int[] starts, String score, int from, int to) {
        if (to - from == 1) {
            return Sql.number(steps.probability(starts[from]));
        }
        int middle = (from + to) >>> 1;
        // An odd piece is a fitted score itself, and an even one begins just above it.
        String edge = (starts[middle] % 2 == 1 ? " < " : " <= ") + Sql.number(steps.scores()[(starts[middle] - 1) / 2]);
        return "CASE WHEN " + score + edge + " THEN " + search(steps, starts, score, from, middle) + " ELSE "
                + search(steps, starts, score, middle, to) + " END";
    }

    @Override
    public Fields heading() {
        return new Fields()
                .put("kind", "calibration")
                .put("method", map instanceof VennAbers ? "venn-abers" : "isotonic")
                .put("column", column);
    }

    @Override
    public Fields addNumbers(Fields fields) {
        fields.put("scores", map.scores());
        return map instanceof VennAbers steps
                ? fields.put("p0", steps.p0()).put("p1", steps.p1())
                : fields.put("values", ((Calibrator.Interpolated) map).line().y());
    }

    @Override
    public int version() {
        return 3;
    }
}
