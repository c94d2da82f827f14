package org.shapefit.scoring.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.glm.internal.spi.SqlPolynomials;
import org.shapefit.glm.internal.spi.SqlSteps;
import org.shapefit.glm.internal.spi.SqlTarget;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.VennAbers;
import org.shapefit.isotonic.internal.joint.Planes;

/** Writes the prediction of an unsmoothed model as SQL. */
final class UnsmoothedSql {
    private UnsmoothedSql() {}

    private static SqlColumns columns(SavedModel model, SqlTarget target) {
        return new SqlColumns(target, model.columns(), model.inputs(), column -> List.of());
    }

    static String of(SavedModel.OfCurve model, SqlTarget target) {
        SqlColumns columns = columns(model, target);
        SqlSteps steps = columns.steps();
        Curve curve = model.curve();
        String line =
                steps.let(line(target.sql(), curve, columns.get(model.column()).number()));
        return columns.expression(Sql.clipped(
                steps.let(target.sql().narrow(line)),
                curve.bounds().lower(),
                curve.bounds().upper()));
    }

    static String of(SavedModel.OfCalibration model, SqlTarget target) {
        if (model.map() instanceof Calibrator.Interpolated own) {
            Curve curve = new Curve(own.line(), Extrapolation.CONSTANT, Criterion.SQUARES.withBounds(0, 1));
            return of(new SavedModel.OfCurve(curve, model.column(), model.inputs(), null), target);
        }
        VennAbers steps = (VennAbers) model.map();
        int[] starts = Vectors.which(
                steps.p0().length, piece -> piece == 0 || steps.probability(piece) != steps.probability(piece - 1));
        SqlColumns columns = columns(model, target);
        String score = columns.get(model.column()).number();
        return columns.expression(
                target.sql().narrow(columns.steps().let(search(steps, starts, score, 0, starts.length))));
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

    private static String line(Sql sql, Curve curve, String value) {
        double[] x = curve.line().x();
        double[] y = curve.line().y();
        if (x.length > 1) {
            double[][] pieces = Matrices.of(x.length - 1, k -> new double[] {y[k], y[k + 1] - y[k]});
            return SqlPolynomials.piecewise(sql, value, x, pieces, curve.beyond());
        }
        return curve.beyond() == Extrapolation.MISSING
                ? "CASE WHEN " + value + " = " + Sql.number(x[0]) + " THEN " + Sql.number(y[0]) + " END"
                : Sql.number(y[0]);
    }

    /** The greatest or the least of the planes. */
    static String of(SavedModel.OfPlanes model, SqlTarget target) {
        Planes planes = model.planes();
        Sql sql = target.sql();
        Sql.checkLength(25.0 * planes.heights().length * (model.columns().size() + 1));
        SqlColumns columns = columns(model, target);
        List<String> offsets = Lists.of(
                model.columns().size(),
                c -> columns.steps()
                        .let(
                                sql.wide(Sql.finite(columns.get(model.columns().get(c))
                                                .number())) + " - " + Sql.number(planes.centre()[c])));
        List<String> heights = Lists.of(
                planes.heights().length,
                k -> Sql.number(planes.heights()[k])
                        + Arrays.stream(Vectors.which(offsets.size(), c -> planes.slopes()[k][c] != 0))
                                .mapToObj(c -> "+" + Sql.number(planes.slopes()[k][c]) + "*" + offsets.get(c))
                                .collect(Collectors.joining()));
        String extreme = columns.steps().let(sql.extreme(heights, planes.bend() > 0));
        return columns.expression("CASE WHEN " + Sql.arePresent(offsets) + " THEN " + sql.narrow(extreme) + " END");
    }

    /** The midpoint of the greatest value at a point below and the least at a point above. */
    static String of(SavedModel.OfEnvelope model, SqlTarget target) {
        Envelope envelope = model.envelope();
        int last = envelope.values().length - 1;
        Sql.checkLength(30.0 * last * model.columns().size());
        SqlColumns columns = columns(model, target);
        List<String> row = Lists.map(model.columns(), name -> columns.get(name).number());
        String middle = first(envelope, row, last, -1) + " / 2 + " + first(envelope, row, 0, 1) + " / 2";
        return columns.expression(target.sql().narrow(columns.steps().let(middle)));
    }

    /**
     * Returns the value of the first point, going one way through them, that lies on that side of the row; or else of
     * the last.
     */
    private static String first(Envelope envelope, List<String> row, int from, int way) {
        StringBuilder text = new StringBuilder("CASE");
        int end = envelope.values().length - 1 - from;
        for (int k = from; k != end + way; k += way) {
            double[] point = envelope.points()[k];
            text.append(IntStream.range(0, point.length)
                            .mapToObj(c -> row.get(c)
                                    + (way * envelope.directions()[c] > 0 ? " <= " : " >= ")
                                    + Sql.number(point[c]))
                            .collect(Collectors.joining(" AND ", " WHEN ", " THEN ")))
                    .append(Sql.number(envelope.values()[k]));
        }
        return text + " ELSE " + Sql.number(envelope.values()[end]) + " END";
    }
}
