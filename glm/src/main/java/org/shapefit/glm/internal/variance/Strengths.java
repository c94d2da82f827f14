package org.shapefit.glm.internal.variance;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.likelihood.NullModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.system.Coordinates;
import org.shapefit.glm.internal.system.Problem;

/** Turns each penalty's λ into the multiple of ‖Eβ‖² in the objective, and knows the range in which λ matters. */
public final class Strengths {
    /** An automatic λ stays where some direction's penalty is within this factor of its information. */
    private static final double RANGE = 1e7;

    private final double totalWeight;
    private final double[] lowest;
    private final double[] highest;

    /** Finds the ranges for a law whose working weights may be of another size than the opening pass's. */
    public Strengths(Problem problem, Law law) {
        NullModel base = problem.likelihood().base();
        totalWeight = base.totalWeight();
        double shift = Math.log(law.information(base.eta()) / base.information());
        Coordinates coordinates = problem.coordinates();
        int count = coordinates.penalised().size();
        lowest = new double[count];
        highest = new double[count];
        for (int a = 0; a < count; a++) {
            Coordinates.Penalised own = coordinates.penalised().get(a);
            double size = own.members().length + 2.0;
            // With the weight spread evenly over the columns, λ × this is a direction's penalty over its information.
            DoubleSummaryStatistics stiffness = IntStream.range(0, own.members().length)
                    .mapToDouble(k -> size
                            * own.matrix()[k][k]
                            / Math.pow(Vectors.norm(coordinates.directions()[own.members()[k]].value()), 2))
                    .summaryStatistics();
            lowest[a] = shift - Math.log(RANGE * stiffness.getMax());
            highest[a] = shift + Math.log(RANGE * size / stiffness.getMin());
        }
    }

    /** Returns the strengths. A given λ far beyond its range changes no digit, and is cut short of overflow. */
    public double[] of(double[] lambdas) {
        return Vectors.of(lambdas.length, a -> of(a, lambdas[a]));
    }

    double of(int penalty, double lambda) {
        return totalWeight * Math.min(lambda, RANGE * Math.exp(highest[penalty]));
    }

    /** Returns the least log λ worth trying. */
    public double lowest(int penalty) {
        return lowest[penalty];
    }

    /** Returns the greatest log λ worth trying. */
    double highest(int penalty) {
        return highest[penalty];
    }
}
