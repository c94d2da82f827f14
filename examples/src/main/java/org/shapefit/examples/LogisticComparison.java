package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.InformationCriterion;
import org.shapefit.inference.ModelComparison;

/**
 * Meyer's comparison (Figure 4), on other data: a logistic line, a free spline and a decreasing spline for the risk of
 * low birth weight.
 */
final class LogisticComparison {
    private static final String SPLINE = "(weight, knots=[110, 130, 160], degree=2, lambda=0)";

    private LogisticComparison() {}

    static List<GlmFit> fits() {
        Table births = SampleData.read("low_birth_weight");
        return Stream.of("weight", "smooth" + SPLINE, "decreasing" + SPLINE)
                .map(term ->
                        Glm.of("low ~ " + term).withFamily(Family.binomial()).fit(births))
                .toList();
    }

    static void run(PrintStream out) {
        List<GlmFit> fits = fits();
        Table weights = Table.of("weight", new double[] {90, 110, 130, 160, 190, 220});
        out.println("Risk at mothers' weights of 90, 110, 130, 160, 190 and 220 lb");
        for (int k = 0; k < fits.size(); k++) {
            out.printf(
                    Locale.ROOT,
                    "  %-11s %s  deviance %.3f%n",
                    List.of("line", "free", "decreasing").get(k),
                    Algebra.format(fits.get(k).model().predict(weights)),
                    fits.get(k).deviance());
        }
        out.println("\n" + ModelComparison.of(InformationCriterion.GORIC, fits) + "\n"
                + ConstrainedTest.create().ofTerm(fits.get(2), "weight"));
    }
}
