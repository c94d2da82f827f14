package org.shapefit.glm.internal.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A product of Gauss–Hermite rules for the standard normal law.
 *
 * @param logWeights each with half its point's square added, as an adaptive rule needs it
 */
record Nodes(double[][] points, double[] logWeights) {
    /** A point of less weight than this adds nothing that a double can show, unless the tails are far from normal. */
    private static final double NEGLIGIBLE = 1e-30;

    private static final Map<List<Integer>, Nodes> KNOWN = new ConcurrentHashMap<>();

    /** Returns the rule with some points in each of some dimensions. */
    static Nodes of(int count, int dimensions) {
        return KNOWN.computeIfAbsent(List.of(count, dimensions), key -> product(count, dimensions));
    }

    private static Nodes product(int count, int dimensions) {
        // The points are the eigenvalues of the polynomials' recurrence (Golub and Welsch, 1969).
        double[] line = Eigen.of(Matrices.of(
                        count, i -> Vectors.of(count, j -> Math.abs(i - j) == 1 ? Math.sqrt(Math.max(i, j)) : 0)))
                .values()
                .clone();
        Arrays.sort(line);
        double[] weights = Vectors.map(line, x -> weight(x, count));
        List<double[]> points = new ArrayList<>();
        DoubleStream.Builder logs = DoubleStream.builder();
        for (int index = 0; index < Math.pow(count, dimensions); index++) {
            double[] point = new double[dimensions];
            double weight = 1;
            for (int d = 0, rest = index; d < dimensions; d++, rest /= count) {
                point[d] = line[rest % count];
                weight *= weights[rest % count];
            }
            if (weight > NEGLIGIBLE) {
                points.add(point);
                logs.add(Math.log(weight) + Vectors.dot(point, point) / 2);
            }
        }
        return new Nodes(points.toArray(double[][]::new), logs.build().toArray());
    }

    /** One over the sum of the squared orthonormal polynomials keeps its digits in the tails. */
    private static double weight(double x, int count) {
        double sum = 0;
        double before = 0;
        double value = 1;
        for (int degree = 0; degree < count; degree++) {
            sum += value * value;
            double next = (x * value - Math.sqrt(degree) * before) / Math.sqrt(degree + 1.0);
            before = value;
            value = next;
        }
        return 1 / sum;
    }
}
