package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;

/**
 * Type C: that every inequality is strict. It must reject each of them as an equality, so its p-value is the largest of
 * the one-sided t tests', and needs no correction (Sasabuchi, 1980; Berger, 1982).
 */
final class StrictTest {
    private StrictTest() {}

    /** Returns the test, or nothing if the hypothesis has an equality or a row has no error. */
    static Optional<Verdict> of(
            Hypothesis hypothesis,
            double[] estimate,
            ToDoubleFunction<double[]> error,
            ToDoubleFunction<double[]> degrees) {
        List<Verdict> each = new ArrayList<>();
        for (int i = 0; i < hypothesis.rows().length; i++) {
            double[] row = hypothesis.rows()[i];
            double t = hypothesis.sides()[i]
                    * (Vectors.dot(row, estimate) - hypothesis.bounds()[i])
                    / error.applyAsDouble(row);
            if (hypothesis.sides()[i] == 0 || !Double.isFinite(t)) {
                return Optional.empty();
            }
            double own = degrees.applyAsDouble(row);
            double half = Tails.scaledF(t * t, 1, own) / 2;
            String name = Double.isInfinite(own) ? "least z" : "least t";
            String law = Double.isInfinite(own) ? "normal" : "t on " + Spelling.rounded(own) + " degrees of freedom";
            String strict = hypothesis.text() + ", strictly";
            each.add(new Verdict("some inequality is tight or broken", strict, name, t, law, t > 0 ? half : 1 - half));
        }
        return each.stream().max(Comparator.comparingDouble(Verdict::pValue));
    }
}
