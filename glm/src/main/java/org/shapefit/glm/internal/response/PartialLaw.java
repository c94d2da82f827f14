package org.shapefit.glm.internal.response;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;

/**
 * A likelihood that is conditional on the events in each set of rows. It has no intercept, so exp η is a ratio to the
 * average row. Its response is the event, 0 or 1, and the methods on one row take an η that has its set's baseline in
 * it.
 */
public abstract class PartialLaw extends Law {
    /** The column that holds each row's place among the fitted ones. No user's column has this name. */
    public static final String POSITION = Frame.MARK + Frame.MARK + "position";

    /**
     * The baseline of a row that can have no event. Its exponential is 0 for every purpose, and yet sums stay finite.
     */
    static final double NEVER = -700;

    /** The columns whose values together name a stratum. */
    final List<String> strata;

    PartialLaw(String name, List<String> strata) {
        super(name, Link.LOG);
        this.strata = strata;
    }

    @Override
    public final List<String> strata() {
        return strata;
    }

    /** Returns the rows of each stratum, in the order of their first rows. */
    public final int[][] members(Frame rows) {
        if (strata.isEmpty()) {
            return new int[][] {IntStream.range(0, rows.size()).toArray()};
        }
        if (strata.size() == 1) {
            return rows.groups(strata.get(0));
        }
        List<Column> columns = Lists.map(strata, rows::column);
        Map<List<Serializable>, IntStream.Builder> members = new LinkedHashMap<>();
        for (int row = 0; row < rows.size(); row++) {
            int at = row;
            members.computeIfAbsent(Lists.map(columns, column -> column.key(at)), unused -> IntStream.builder())
                    .add(row);
        }
        return members.values().stream().map(own -> own.build().toArray()).toArray(int[][]::new);
    }

    /** Returns a row's stratum as users know it. */
    private String stratum(Frame rows, int row) {
        return String.join(
                ", ",
                Lists.map(strata, column -> String.valueOf(rows.column(column).label(row))));
    }

    @Override
    public abstract double expected(double eta);

    @Override
    public abstract double variance(double eta);

    /** Says what a stratum lacks if it carries no information, as the end of a sentence. */
    abstract String lack();

    @Override
    public final boolean isPartial() {
        return true;
    }

    @Override
    public final boolean hasKnownDispersion() {
        return true;
    }

    @Override
    public final boolean isConvex() {
        return true;
    }

    @Override
    public final boolean hasExpectedWeights() {
        return true;
    }

    @Override
    public final double information(double eta) {
        return variance(eta);
    }

    @Override
    public final double nullEta(Moments moments) {
        return Math.log(moments.mean());
    }

    @Override
    public final double logLikelihood(Responses responses, double deviance) {
        return -deviance / 2;
    }

    @Override
    public final boolean isAtLimit(double y, double weight, double eta, double typical, double hidden) {
        return limitSide(y) != 0
                && weight * deviance(y, eta) <= Math.max(ExponentialFamily.NEGLIGIBLE * weight, hidden);
    }

    @Override
    public final void evaluate(Observations rows, double[] eta, Working out) {
        for (int i = 0; i < eta.length; i++) {
            out.scores[i] = rows.weights()[i] * (rows.y()[i] - expected(eta[i]));
            out.weights[i] = rows.weights()[i] * variance(eta[i]);
        }
        out.restrain(1);
    }

    /** Brings the rows into memory, sorts and numbers them, and refuses them if none can be compared. */
    @Override
    public final Rows arranged(Responses given) {
        Checks.require(
                given.moments().greatest() > 0, "there are no events, so the " + name() + " family has nothing to fit");
        Frame frame = given.rows().inMemory("models of the " + name() + " family");
        Comparisons sets = comparisons(frame, given.outcome().read(frame)).orElseThrow();
        Checks.require(
                sets.idleStrata().length < sets.strata(),
                "the rows carry no information, since "
                        + (strata.isEmpty() ? "the table " : "each stratum of " + Spelling.list(strata) + " ")
                        + lack());
        return new LocalRows(
                frame.select(sets.order()).with(POSITION, new Column.Numbers(Vectors.of(frame.size(), row -> row))));
    }

    @Override
    public final List<String> warnings(Responses responses) {
        Frame rows = ((LocalRows) responses.rows()).frame();
        if (strata.isEmpty()) {
            return List.of();
        }
        Comparisons sets = comparisons(rows, responses.outcome().read(rows)).orElseThrow();
        int[] idle = sets.idleStrata();
        return idle.length == 0
                ? List.of()
                : List.of("No information comes from " + idle.length + " of the " + sets.strata() + " strata of "
                        + Spelling.list(strata) + ", such as " + Spelling.quote(stratum(rows, idle[0]))
                        + ". Each of them " + lack() + ", so its rows do not affect the estimates.");
    }
}
