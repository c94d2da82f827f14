package org.shapefit.scoring.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.IsotonicAccess;

/** An unsmoothed function that is monotone in each of several columns. */
public record SavedEnvelope(Envelope envelope, List<String> columns) implements Unsmoothed {
    static SavedEnvelope read(Tree tree) {
        List<String> columns = tree.get("columns").texts();
        int[] directions = Arrays.stream(tree.get("directions").numbers(columns.size()))
                .mapToInt(direction -> direction < 0 ? -1 : 1)
                .toArray();
        double[][] points = tree.get("points").matrix(columns.size());
        double[] values = tree.get("values").numbers(points.length);
        if (values.length == 0 || IntStream.range(1, values.length).anyMatch(k -> values[k] < values[k - 1])) {
            throw tree.get("values").wrong("a rising list");
        }
        return new SavedEnvelope(new Envelope(directions, points, values), columns);
    }

    @Override
    public double[] range(int position) {
        DoubleSummaryStatistics values = Arrays.stream(envelope.points())
                .mapToDouble(point -> point[position])
                .summaryStatistics();
        return new double[] {values.getMin(), values.getMax()};
    }

    @Override
    public double[] predict(Frame rows) {
        return IsotonicAccess.get().model(envelope).predict(rows.points(columns));
    }

    /** The midpoint of the greatest value at a point below and the least at a point above. */
    @Override
    public String sql(Sql sql, SqlColumns row) {
        int last = envelope.values().length - 1;
        Sql.checkLength(30.0 * last * columns.size());
        List<String> values = Lists.map(columns, name -> row.get(name).number());
        String middle = first(values, last, -1) + " / 2 + " + first(values, 0, 1) + " / 2";
        return row.expression(sql.narrow(row.steps().let(middle)));
    }

    /**
     * Returns the value of the first point, going one way through them, that lies on that side of the row; or else of
     * the last.
     */
    private String first(List<String> row, int from, int way) {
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

    @Override
    public Fields heading() {
        return new Fields().put("kind", "componentwise").put("columns", columns);
    }

    @Override
    public Fields addNumbers(Fields fields) {
        return fields.put(
                        "directions",
                        Arrays.stream(envelope.directions()).boxed().toList())
                .put("points", List.of(envelope.points()))
                .put("values", envelope.values());
    }

    @Override
    public int version() {
        return 1;
    }
}
