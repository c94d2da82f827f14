package org.shapefit.glm.internal.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * R's {@code cut}: the interval in which a number lies, as a label or, with {@code labels=FALSE}, as its position.
 *
 * @param count the number of equal intervals that the user asked for; 0 if the breaks were given
 * @param breaks rising; empty until a count has met the rows
 * @param right whether an interval holds its upper end, and not its lower one
 * @param closed whether the one outer break that would be left out is held too: R's {@code include.lowest}
 */
public record Cut(
        Expression argument, int count, List<Double> breaks, boolean right, boolean closed, IntervalNames names)
        implements Expression {
    /** More intervals than this are better served by a curve, and would make very long SQL. */
    public static final int MOST_INTERVALS = 1000;

    /** R widens the data's range by this share at each end, so that both extremes lie inside. */
    private static final double MARGIN = 1e-3;

    /** Checks the breaks, and the labels' number. */
    public Cut {
        int intervals = count > 0 ? count : breaks.size() - 1;
        Checks.require(
                intervals >= 1 && intervals <= MOST_INTERVALS,
                "cut needs from 2 to " + (MOST_INTERVALS + 1) + " breaks");
        Checks.require(breaks.isEmpty() || breaks.size() == intervals + 1, "fitted has the wrong number of breaks");
        for (int k = 1; k < breaks.size(); k++) {
            Checks.require(breaks.get(k - 1) < breaks.get(k), "the breaks of cut must all differ");
        }
        Checks.require(
                names.given().isEmpty() || names.given().size() == intervals,
                "cut has " + Spelling.count(intervals, "interval") + ", but "
                        + Spelling.count(names.given().size(), "label"));
    }

    /** Returns it with the breaks that divide the range of some rows evenly. */
    public Cut fit(Rows rows) {
        Moments range = Gaps.moments(argument, rows, null);
        double least = range.least();
        double greatest = range.greatest();
        Checks.require(
                least < greatest,
                label() + " needs more than one distinct value of " + Spelling.quote(argument.label()));
        double width = greatest - least;
        List<Double> even = new ArrayList<>(Lists.of(count + 1, k -> least + k * (width / count)));
        even.set(0, least - MARGIN * width);
        even.set(count, greatest + MARGIN * width);
        return withBreaks(count, even);
    }

    /** Returns it with other breaks, and with the count that they stand for or 0. */
    public Cut withBreaks(int asked, List<Double> others) {
        return new Cut(argument, asked, List.copyOf(others), right, closed, names);
    }

    /** Returns each interval's label, in their order. Intervals that share a label are one level. */
    public List<String> labels() {
        return names.of(breaks, right, closed);
    }

    /** Says whether a value that equals a break belongs to the interval below it. */
    public boolean belongsBelow(int position) {
        boolean outer = position == (right ? 0 : breaks.size() - 1);
        return (closed && outer) ? !right : right;
    }

    /** Returns the interval of a number that is not NaN, counting from 0, or −1 if it lies outside the breaks. */
    public int interval(double x) {
        if (breaks.isEmpty()) {
            // The breaks are still to be chosen, and will hold every row.
            return 0;
        }
        int found = Collections.binarySearch(breaks, x + 0.0);
        int interval = found < 0 ? -found - 2 : belongsBelow(found) ? found - 1 : found;
        return interval < breaks.size() - 1 ? interval : -1;
    }

    /** Returns the interval's position from 1, or NaN if there is none. */
    public double position(double x) {
        int interval = Double.isNaN(x) ? -1 : interval(x);
        return interval < 0 ? Double.NaN : interval + 1;
    }

    /** Says that a value lies outside the breaks, and what to do about it. */
    String outside(double x) {
        double first = breaks.get(0);
        double last = breaks.get(breaks.size() - 1);
        String remedy = count > 0
                ? "for open ends give the breaks yourself, with -Inf and Inf"
                : x == first || x == last ? "add include.lowest=TRUE" : "add the break " + (x < first ? "-Inf" : "Inf");
        return argument.label() + " = " + spelled(x) + " is outside the intervals of " + label() + ", which cover "
                + (belongsBelow(0) ? "(" : "[") + spelled(first) + ", " + spelled(last)
                + (belongsBelow(breaks.size() - 1) ? "]" : ")") + "; " + remedy;
    }

    @Override
    public boolean isText() {
        return !names.positions();
    }

    @Override
    public double[] compute(Frame frame) {
        if (isText()) {
            throw Texts.noNumber(this);
        }
        return Vectors.map(argument.compute(frame), this::position);
    }

    @Override
    public double[] evaluate(Frame frame) {
        double[] x = argument.compute(frame);
        for (int row = 0; row < x.length; row++) {
            if (!Double.isNaN(x[row]) && interval(x[row]) < 0) {
                throw frame.error(row, outside(x[row]));
            }
        }
        return Expression.super.evaluate(frame);
    }

    @Override
    public List<Expression> operands() {
        return List.of(argument);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Cut(argument.map(change), count, breaks, right, closed, names));
    }

    private static String spelled(double value) {
        return Double.isInfinite(value) ? (value > 0 ? "Inf" : "-Inf") : Spelling.exact(value);
    }

    @Override
    public String toString() {
        String list = breaks.stream().map(Cut::spelled).collect(Collectors.joining(", ", "c(", ")"));
        return "cut(" + argument + ", " + (count > 0 ? String.valueOf(count) : list) + names.options()
                + (right ? "" : ", right=FALSE") + (closed ? ", include.lowest=TRUE" : "")
                + (count > 0 && !breaks.isEmpty() ? ", fitted=" + list : "") + ")";
    }
}
