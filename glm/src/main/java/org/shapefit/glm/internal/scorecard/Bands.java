package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.formula.FormulaParser;

/**
 * The bands of one column: its levels, or intervals of which the outer two are open, and last any band of gaps.
 *
 * @param levels null for a number
 * @param edges rising; each is the least number of the band above it
 * @param gaps whether a gap has a band of its own
 */
record Bands(String column, @Nullable Levels levels, double[] edges, boolean dates, boolean gaps) {
    static final String MISSING = "(missing)";

    Bands withEdges(double[] others) {
        return new Bands(column, levels, others, dates, gaps);
    }

    /** Returns the number of bands that hold values, which is the index of any band of gaps. */
    int present() {
        return levels != null ? levels.size() : edges.length + 1;
    }

    int size() {
        return present() + (gaps ? 1 : 0);
    }

    /** Returns the band of a label, a number or NaN; −1 for an unseen level. */
    int find(Serializable value) {
        if (!(value instanceof Double number)) {
            return Objects.requireNonNull(levels).level(value.toString());
        }
        return number.isNaN() ? present() : levels != null ? levels.level(number) : interval(number);
    }

    private int interval(double x) {
        int found = Arrays.binarySearch(edges, x + 0.0);
        return found < 0 ? -found - 1 : found + 1;
    }

    /** Returns each fitted row's band. */
    int[] find(Frame rows) {
        int[] found = levels != null
                ? levels.find(rows)
                : Arrays.stream(rows.numbers(column)).mapToInt(this::interval).toArray();
        double[] missing = new Missing(column).compute(rows);
        Arrays.setAll(found, row -> gaps && missing[row] == 1 ? present() : found[row]);
        return found;
    }

    /** Says whether an edge is best read as the number just below it, which then belongs to the lower band. */
    private static boolean closesBelow(double edge) {
        return Spelling.exact(Math.nextDown(edge)).length()
                < Spelling.exact(edge).length();
    }

    private static double written(double edge) {
        return closesBelow(edge) ? Math.nextDown(edge) : edge;
    }

    private String shown(double value) {
        return dates ? Spelling.date(value) : Spelling.exact(value);
    }

    String label(int band) {
        if (band == present()) {
            return MISSING;
        }
        if (levels != null) {
            String label = levels.labels().get(band);
            double number = Levels.number(label);
            // The rows that miss a grouping of numbers form the group with the least of all numbers.
            return number == -Double.MAX_VALUE ? MISSING : dates ? shown(number) : label;
        }
        String lower =
                band == 0 ? "(-Inf" : (closesBelow(edges[band - 1]) ? "(" : "[") + shown(written(edges[band - 1]));
        String upper =
                band == edges.length ? "Inf)" : shown(written(edges[band])) + (closesBelow(edges[band]) ? "]" : ")");
        return lower + ", " + upper;
    }

    /** Returns the factor whose levels are the bands that hold values. */
    Levels factor() {
        if (levels != null) {
            return levels;
        }
        boolean right = Arrays.stream(edges).allMatch(Bands::closesBelow);
        String breaks = Arrays.stream(edges)
                .mapToObj(edge -> Spelling.exact(right ? written(edge) : edge) + ", ")
                .collect(Collectors.joining());
        return new Levels(
                FormulaParser.expression("cut(" + new Expression.Name(column) + ", c(-Inf, " + breaks
                        + "Inf), labels=FALSE" + (right ? ")" : ", right=FALSE)")),
                Lists.of(present(), band -> String.valueOf(band + 1)));
    }
}
