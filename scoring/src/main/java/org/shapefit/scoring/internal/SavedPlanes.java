package org.shapefit.scoring.internal;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.joint.Planes;

/** A jointly convex or concave function of several columns. */
public record SavedPlanes(Planes planes, List<String> columns) implements Unsmoothed {
    static SavedPlanes read(Tree tree) {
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
        return new SavedPlanes(
                new Planes(
                        bend,
                        tree.get("centre").numbers(size),
                        tree.get("heights").numbers(slopes.length),
                        slopes,
                        tree.get("tie").number(),
                        tree.get("least").numbers(size),
                        tree.get("greatest").numbers(size)),
                columns);
    }

    @Override
    public double[] range(int position) {
        return new double[] {planes.least()[position], planes.greatest()[position]};
    }

    @Override
    public double[] predict(Frame rows) {
        return IsotonicAccess.get().model(planes).predict(rows.points(columns));
    }

    /** The greatest or the least of the planes. */
    @Override
    public String sql(Sql sql, SqlColumns row) {
        Sql.checkLength(25.0 * planes.heights().length * (columns.size() + 1));
        List<String> offsets = new ArrayList<>();
        for (int c = 0; c < columns.size(); c++) {
            String value = sql.wide(Sql.finite(row.get(columns.get(c)).number()));
            offsets.add(row.steps().let(value + " - " + Sql.number(planes.centre()[c])));
        }
        List<String> heights = Lists.of(planes.heights().length, k -> height(k, offsets));
        String extreme = row.steps().let(sql.extreme(heights, planes.bend() > 0));
        return row.expression("CASE WHEN " + Sql.arePresent(offsets) + " THEN " + sql.narrow(extreme) + " END");
    }

    private String height(int plane, List<String> offsets) {
        StringBuilder sum = new StringBuilder(Sql.number(planes.heights()[plane]));
        for (int c = 0; c < offsets.size(); c++) {
            double slope = planes.slopes()[plane][c];
            if (slope != 0) {
                sum.append('+').append(Sql.number(slope)).append('*').append(offsets.get(c));
            }
        }
        return sum.toString();
    }

    @Override
    public Fields heading() {
        return new Fields()
                .put("kind", "planes")
                .put("shape", planes.bend() > 0 ? "convex" : "concave")
                .put("columns", columns);
    }

    @Override
    public Fields addNumbers(Fields fields) {
        return fields.put("least", planes.least())
                .put("greatest", planes.greatest())
                .put("centre", planes.centre())
                .put("tie", planes.tie())
                .put("heights", planes.heights())
                .put("slopes", List.of(planes.slopes()));
    }

    @Override
    public int version() {
        return 3;
    }
}
