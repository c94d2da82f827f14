package org.shapefit.splines.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.SparseRow;

/**
 * Splines on a stretch of their range, written in the B-splines of that stretch alone. Conditions on those coefficients
 * say nothing of the rest of the curve.
 *
 * @param common a space that holds each of them there
 */
public record Restricted(SplineSpace common) {
    /** Returns the part of a stretch that some spaces of one degree all cover, if there is one. */
    public static Optional<Restricted> of(List<SplineSpace> spaces, double from, double to) {
        double lower = spaces.stream().mapToDouble(SplineSpace::lower).reduce(from, Math::max);
        double upper = spaces.stream().mapToDouble(SplineSpace::upper).reduce(to, Math::min);
        Map<Double, Long> multiplicities = new TreeMap<>();
        for (SplineSpace space : spaces) {
            Arrays.stream(space.interiorKnots())
                    .filter(knot -> knot > lower && knot < upper)
                    .boxed()
                    .collect(Collectors.groupingBy(knot -> knot + 0.0, Collectors.counting()))
                    .forEach((knot, count) -> multiplicities.merge(knot, count, Math::max));
        }
        double[] knots = multiplicities.entrySet().stream()
                .flatMapToDouble(knot -> DoubleStream.generate(knot::getKey).limit(knot.getValue()))
                .toArray();
        return lower < upper
                ? Optional.of(new Restricted(
                        SplineSpace.of(lower, knots, upper, spaces.get(0).degree())))
                : Optional.empty();
    }

    /** Returns conditions that give one of the splines a shape on the stretch. */
    public List<ControlPolygon.Condition> conditions(SplineSpace space, Shape shape) {
        SparseRow[] coefficients = space.coefficientsIn(common);
        return new ControlPolygon(new CurveSpace(common, List.of()))
                .conditions(shape).stream()
                        .map(own -> new ControlPolygon.Condition(
                                ControlPolygon.combinations(new SparseRow[] {own.row()}, coefficients)[0],
                                own.onSlope(),
                                own.from(),
                                own.to()))
                        .toList();
    }

    /**
     * Returns rows whose range of values contains that of one of the splines: its control polygon.
     *
     * @param refined whether to take more rows, whose range is nearer to the spline's but which are not independent
     */
    public SparseRow[] values(SplineSpace space, boolean refined) {
        return space.coefficientsIn(
                !refined || common.degree() == 1 ? common : common.refined(ControlPolygon.REFINEMENT));
    }

    /** Returns the same for its slope, which is exact up to degree 2. */
    public SparseRow[] slopes(SplineSpace space, boolean refined) {
        SplineSpace derivative = common.derivativeSpace();
        SparseRow[] sides = new ControlPolygon(new CurveSpace(space, List.of())).sides();
        SparseRow[] coefficients = space.derivativeSpace()
                .coefficientsIn(
                        !refined || common.degree() <= 2 ? derivative : derivative.refined(ControlPolygon.REFINEMENT));
        return Arrays.stream(ControlPolygon.combinations(coefficients, sides))
                .map(row -> row.times(1 / (space.upper() - space.lower())))
                .toArray(SparseRow[]::new);
    }
}
