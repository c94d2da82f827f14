package org.shapefit.scoring.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.glm.internal.spi.SqlPolynomials;
import org.shapefit.glm.internal.spi.SqlSteps;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.Polyline;

/** An unsmoothed curve in one column. */
public record SavedCurve(Curve curve, String column) implements Unsmoothed {
    static SavedCurve read(Tree tree) {
        double[] x = rising(tree.get("x"));
        Polyline line = new Polyline(x, tree.get("y").numbers(x.length));
        Extrapolation beyond = Spelling.constant(
                Extrapolation.class, "rule", tree.get("beyond").text());
        Criterion bounds = Criterion.SQUARES.withBounds(
                tree.number("lower", Double.NEGATIVE_INFINITY), tree.number("upper", Double.POSITIVE_INFINITY));
        return new SavedCurve(
                new Curve(line, beyond, bounds), tree.get("column").text());
    }

    static double[] rising(Tree list) {
        double[] x = list.numbers();
        if (x.length == 0 || IntStream.range(1, x.length).anyMatch(k -> x[k] <= x[k - 1])) {
            throw list.wrong("a strictly rising list");
        }
        return x;
    }

    @Override
    public List<String> columns() {
        return List.of(column);
    }

    @Override
    public double[] range(int position) {
        double[] x = curve.line().x();
        return new double[] {x[0], x[x.length - 1]};
    }

    @Override
    public double[] predict(Frame rows) {
        return curve.at(rows.numbers(column));
    }

    @Override
    public String sql(Sql sql, SqlColumns row) {
        SqlSteps steps = row.steps();
        String line = steps.let(line(sql, row.get(column).number()));
        return row.expression(Sql.clipped(
                steps.let(sql.narrow(line)),
                curve.bounds().lower(),
                curve.bounds().upper()));
    }

    private String line(Sql sql, String value) {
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

    @Override
    public Fields heading() {
        return new Fields().put("kind", "isotonic").put("column", column);
    }

    @Override
    public Fields addNumbers(Fields fields) {
        return fields.put("beyond", Spelling.of(curve.beyond()))
                .put("lower", curve.bounds().lower())
                .put("upper", curve.bounds().upper())
                .put("x", curve.line().x())
                .put("y", curve.line().y());
    }

    @Override
    public int version() {
        return 1;
    }
}
