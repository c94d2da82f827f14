package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.splines.internal.CurveSpace.Stretch;

/**
 * Describes the constraints that are at a bound. A spline's conditions are on its control polygon, which can be level
 * where the curve is not, so what is called flat or straight is measured on the fitted curve itself.
 */
final class BindingConstraints {
    /** A curve that leaves a line by less than this share of η's unit, plus its own range, leaves it by rounding. */
    private static final double ROUNDING = 1e-10;

    private final Estimate estimate;
    private final Predictor.Placed part;
    private final CurveBasis curve;

    /** Enough points of each knot interval to determine its polynomial, and the curve there. */
    private final double[] x;

    private final double[] y;
    private final double tolerance;

    private BindingConstraints(Estimate estimate, Predictor.Placed part) {
        this.estimate = estimate;
        this.part = part;
        curve = part.part().basis().curve().orElseThrow();
        double[] own = part.of(estimate.beta());
        double[] rises = Vectors.of(own.length, j -> own[j] - own[0]);
        x = curve.grid(curve.space().degree());
        y = Vectors.of(x.length, k -> curve.at(new double[] {x[k]}, -1).dot(rises));
        tolerance = ROUNDING * (estimate.likelihood().unit() + Vectors.largest(rises));
    }

    /** Returns a line for each binding constraint, or for each stretch of a curve on which some bind. */
    static List<String> describe(Estimate estimate) {
        List<Restriction> all = estimate.bounds().restrictions();
        int[] binding = estimate.bounds().binding().stream().toArray();
        Set<String> lines = new LinkedHashSet<>();
        for (Predictor.Placed part : estimate.predictor().parts()) {
            int end = part.first() + part.part().basis().size();
            int[] own = Arrays.stream(binding)
                    .filter(i -> isOnCurve(all.get(i)))
                    .filter(i -> all.get(i).row().index()[0] >= part.first()
                            && all.get(i).row().index()[0] < end)
                    .toArray();
            if (own.length > 0) {
                lines.addAll(new BindingConstraints(estimate, part).lines(own));
            }
        }
        for (int i : binding) {
            if (Double.isNaN(all.get(i).from())) {
                lines.add(all.get(i).text());
            }
        }
        return List.copyOf(lines);
    }

    private static boolean isOnCurve(Restriction restriction) {
        return !Double.isNaN(restriction.from()) && restriction.row().size() > 0;
    }

    private record Line(Stretch place, String text) {}

    /** Describes the curve from left to right, given which of its conditions bind. */
    private List<String> lines(int[] binding) {
        Shape shape = Objects.requireNonNull(part.spec().curveShape());
        List<Restriction> all = estimate.bounds().restrictions();
        List<Stretch> flat = shape.direction() == 0 ? List.of() : stretches(true);
        List<Stretch> straight = shape.curvature() == 0 ? List.of() : stretches(false);
        List<Line> lines = new ArrayList<>();
        for (Stretch stretch : Lists.union(flat, straight)) {
            String ends = " from " + shown(stretch.from()) + " to " + shown(stretch.to());
            lines.add(new Line(stretch, (flat.contains(stretch) ? " is flat" : " is straight") + scale() + ends));
        }
        // Conditions that bind side by side, but on no such stretch, are reported once.
        for (int k = 0; k < binding.length; k++) {
            Restriction first = all.get(binding[k]);
            while (k + 1 < binding.length && binding[k + 1] == binding[k] + 1 && follows(all, binding[k + 1])) {
                k++;
            }
            Stretch run = new Stretch(first.from(), all.get(binding[k]).to());
            if (!meets(flat, run) && !meets(straight, run)) {
                lines.add(new Line(
                        run, " is held by its shape" + scale() + " near " + shown(run.from() / 2 + run.to() / 2)));
            }
        }
        lines.sort((a, b) -> Double.compare(a.place.from(), b.place.from()));
        return Lists.map(lines, line -> part.label() + line.text);
    }

    private static boolean follows(List<Restriction> all, int i) {
        return all.get(i).from() >= all.get(i - 1).from();
    }

    /** Says whether a run touches one of some stretches, which are in order and do not overlap. */
    private static boolean meets(List<Stretch> stretches, Stretch run) {
        int low = 0;
        int high = stretches.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (stretches.get(middle).to() < run.from()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < stretches.size() && stretches.get(low).from() <= run.to();
    }

    /** Returns the longest runs of knot intervals on which the curve is flat, or else straight. */
    private List<Stretch> stretches(boolean flat) {
        int step = curve.space().degree();
        List<Stretch> stretches = new ArrayList<>();
        for (int first = 0; first + 1 < x.length; ) {
            int last = lastOnLine(first, flat) / step * step;
            // Any two points lie on a line.
            if (last - first >= (flat ? 1 : 2)) {
                stretches.add(new Stretch(x[first], x[last]));
            }
            first = Math.max(last, first + step);
        }
        return stretches;
    }

    /** Returns the last point up to which the curve keeps to one line through the first, by narrowing its slopes. */
    private int lastOnLine(int first, boolean flat) {
        double least = flat ? 0 : Double.NEGATIVE_INFINITY;
        double greatest = flat ? 0 : Double.POSITIVE_INFINITY;
        for (int k = first + 1; k < x.length; k++) {
            least = Math.max(least, (y[k] - y[first] - tolerance) / (x[k] - x[first]));
            greatest = Math.min(greatest, (y[k] - y[first] + tolerance) / (x[k] - x[first]));
            if (!(least <= greatest)) {
                return k - 1;
            }
        }
        return x.length - 1;
    }

    /** Says on which scale the places are, if that is not a column's own. */
    private String scale() {
        return curve.variable() instanceof Expression.Name
                ? ""
                : " for " + curve.variable().label();
    }

    private String shown(double value) {
        return estimate.predictor().inputs().shown(curve.variable(), value);
    }
}
