package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A one-way study that is yet to be made, in which the order under test is a rising one. Its tests depend on the data
 * only through the groups' totals and a sum of squares, so those alone are drawn, and no model is fitted.
 */
public interface PlannedStudy {
    /** The null draws for mixing weights that have no formula. Each batch has its own, so their error is counted. */
    int WEIGHT_DRAWS = 5000;

    /** Returns one batch's estimate of the power of the type A test, from this many samples. */
    double ordered(double[] sizes, double alpha, int samples, SplittableRandom random);

    /** Does the same for the test that the groups are alike, against any difference. */
    double unordered(double[] sizes, double alpha, int samples, SplittableRandom random);

    /** Returns the groups' true means. */
    double[] means();

    /** Returns about the variance of one observation, from which a search for a size starts. */
    double variance();

    /** Returns the fewest observations in all that leave a test. */
    int fewest();

    /** Returns sentences on where a study of these sizes would be tested otherwise than is simulated. */
    List<String> warnings(double[] sizes);

    /** Returns Σ n(m − m̄)², the sum of squares between some groups. */
    static double between(double[] means, double[] sizes) {
        double overall = Vectors.dot(means, sizes) / Vectors.sum(sizes);
        double sum = 0;
        for (int g = 0; g < means.length; g++) {
            sum += sizes[g] * (means[g] - overall) * (means[g] - overall);
        }
        return sum;
    }

    /**
     * Returns the rising fit to a few means. The isotonic module's is built for long arrays, and costs more to set up.
     */
    static double[] rising(double[] means, double[] sizes) {
        double[] fitted = means.clone();
        for (int last = 1; last < means.length; last++) {
            double sum = sizes[last] * fitted[last];
            double size = sizes[last];
            int first = last;
            while (first > 0 && fitted[first - 1] > sum / size) {
                first--;
                sum += sizes[first] * fitted[first];
                size += sizes[first];
            }
            if (first < last) {
                Arrays.fill(fitted, first, last + 1, sum / size);
            }
        }
        return fitted;
    }

    /** Returns the least statistic, up to a bound, whose falling tail is at most α; the bound if there is none. */
    static double critical(DoubleUnaryOperator tail, double alpha, double bound) {
        double low = 0;
        double high = bound;
        // Each halving gains a binary digit, and a double has 53.
        for (int step = 0; step < Long.SIZE; step++) {
            double middle = (low + high) / 2;
            if (tail.applyAsDouble(middle) > alpha) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
