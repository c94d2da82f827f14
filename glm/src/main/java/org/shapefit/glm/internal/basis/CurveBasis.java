package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.splines.internal.Periodic;
import org.shapefit.splines.internal.SplineSpace;

/** B-splines in one variable. Beyond their range the curve is constant, linear, missing or periodic. */
public record CurveBasis(Expression variable, SplineSpace space, Extrapolation beyond, boolean cyclic)
        implements Basis {
    static final String KIND = "spline";

    private static final String CYCLIC = "cyclic";

    /** Takes a curve that is not cyclic. */
    public CurveBasis(Expression variable, SplineSpace space, Extrapolation beyond) {
        this(variable, space, beyond, false);
    }

    @Override
    public int size() {
        return space.size();
    }

    @Override
    public int width() {
        return space.degree() + 1;
    }

    @Override
    public List<Expression> variables() {
        return List.of(variable);
    }

    @Override
    public List<Run> runs(Frame block) {
        double[] x = variable.evaluate(block);
        int[] places = new int[x.length];
        double[][] values = Matrices.of(width(), k -> new double[x.length]);
        double[] own = new double[width()];
        int row = space.evaluateCubics(x, 0, places, values);
        while (row < x.length) {
            places[row] = evaluate(x[row], own, 0);
            for (int k = 0; k < own.length; k++) {
                values[k][row] = own[k];
            }
            row = space.evaluateCubics(x, row + 1, places, values);
        }
        return List.of(new Run(0, places, values));
    }

    @Override
    public List<CurveBasis> margins() {
        return List.of(this);
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        return arithmetic.spline(this, coefficient);
    }

    @Override
    public Optional<CurveBasis> curve() {
        return Optional.of(this);
    }

    /** Returns the knots and the ends, with each interval between them cut into equal parts. */
    public double[] grid(int parts) {
        double[] breaks = space.breaks();
        return Vectors.of(
                (breaks.length - 1) * parts + 1,
                k -> k % parts == 0
                        ? breaks[k / parts]
                        : breaks[k / parts] + (breaks[k / parts + 1] - breaks[k / parts]) * (k % parts) / parts);
    }

    /** Returns the nearest value in its range, or for a cyclic curve the phase. */
    public double nearest(double x) {
        return cyclic
                ? Periodic.phase(x, space.lower(), space.upper())
                : Math.max(space.lower(), Math.min(space.upper(), x));
    }

    /** Says whether the curve is extrapolated at a value. */
    public boolean isBeyond(double x) {
        return !cyclic && nearest(x) != x;
    }

    /** Writes the functions that are not zero at any x, and returns the first one's index. */
    public int evaluate(double x, double[] out, int offset) {
        return x >= space.lower() && x <= space.upper()
                ? space.evaluate(x, out, offset)
                : derivative(x, 0, out, offset);
    }

    /** As {@link #evaluate}, for a derivative of any order. */
    public int derivative(double x, int order, double[] out, int offset) {
        if (cyclic && !Double.isNaN(x)) {
            return space.derivative(nearest(x), order, out, offset);
        }
        double end = x > space.upper() ? space.upper() : x >= space.lower() ? x : space.lower();
        int first = space.derivative(end, order, out, offset);
        if (x == end) {
            return first;
        }
        boolean linear = beyond == Extrapolation.LINEAR;
        if (beyond == Extrapolation.MISSING || Double.isNaN(x)) {
            Arrays.fill(out, offset, offset + width(), Double.NaN);
        } else if (order > (linear ? 1 : 0)) {
            Arrays.fill(out, offset, offset + width(), 0);
        } else if (linear && order == 0) {
            double[] slopes = new double[width()];
            space.derivative(end, 1, slopes, 0);
            for (int k = 0; k < slopes.length; k++) {
                out[offset + k] += (x - end) * slopes[k];
            }
        }
        return first;
    }

    @Override
    public boolean spansConstant() {
        return true;
    }

    /** A run of functions alone reaches the stretch between the supports of its two neighbours. */
    @Override
    public List<String> places(BitSet columns) {
        List<String> places = new ArrayList<>();
        for (int first = columns.nextSetBit(0); first >= 0; first = columns.nextSetBit(columns.nextClearBit(first))) {
            int end = columns.nextClearBit(first);
            double from = first == 0 ? space.lower() : space.support(first - 1).to();
            double to = end == size() ? space.upper() : space.support(end).from();
            places.add("where " + variable.label() + " is "
                    + (from == to
                            ? Spelling.rounded(from)
                            : "from " + Spelling.rounded(Math.min(from, to)) + " to "
                                    + Spelling.rounded(Math.max(from, to))));
        }
        return places;
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("variable", variable.toString())
                .put("degree", space.degree())
                .put("lower", space.lower())
                .put("knots", space.interiorKnots())
                .put("upper", space.upper())
                .put("beyond", cyclic ? CYCLIC : Spelling.of(beyond));
    }

    static CurveBasis read(Tree entry, Function<String, Expression> parser) {
        boolean cyclic = entry.get("beyond").text().equals(CYCLIC);
        double[] knots = entry.get("knots").numbers();
        int degree = (int) entry.get("degree").number();
        SplineSpace space = SplineSpace.of(
                entry.get("lower").number(), knots, entry.get("upper").number(), degree);
        Extrapolation beyond =
                cyclic ? Extrapolation.MISSING : entry.get("beyond").constant(Extrapolation.class, "rule");
        return new CurveBasis(parser.apply(entry.get("variable").text()), space, beyond, cyclic);
    }
}
