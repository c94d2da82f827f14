package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import org.shapefit.core.Shape;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.isotonic.Isotonic;

/** The README's library calls. */
final class QuickStart {
    private QuickStart() {}

    static void run(PrintStream out) {
        double[] dose = {1, 2, 3, 4, 5, 6};
        double[] dead = {1, 4, 3, 11, 16, 19};
        Table table = Table.of("dose", dose, "dead", dead, "n", new double[] {20, 20, 20, 20, 20, 20});
        GlmFit fit = Glm.of("dead ~ increasing(dose)")
                .withFamily(Family.binomial())
                .withTrials("n")
                .fit(table);
        double[] risk = fit.model().predict(Table.of("dose", new double[] {2.5, 4.5}));
        TestReport tests = ConstrainedTest.create().ofTerm(fit, "dose");

        double between = Isotonic.of(Shape.INCREASING).fit(dose, dead).predict(3.5);
        out.println("Monotone fit at dose 3.5: " + between);
        out.printf(
                Locale.ROOT,
                "Risk at doses 2.5 and 4.5: %.3f and %.3f%n%n%s%n%s%n",
                risk[0],
                risk[1],
                fit.summary(),
                tests);
    }
}
