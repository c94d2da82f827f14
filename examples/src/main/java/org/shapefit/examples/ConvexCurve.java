package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import org.shapefit.core.Shape;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;

/** The concentration of a chemical in children's urine falls with age, ever more slowly. */
final class ConvexCurve {
    private ConvexCurve() {}

    static void run(PrintStream out) {
        Table urine = SampleData.read("gag_urine");
        IsotonicFit exact = Isotonic.of(Shape.DECREASING_CONVEX).fit(urine.numbers("age"), urine.numbers("gag"));
        GlmModel smooth = Glm.of("gag ~ decreasing_convex(age)").fit(urine).model();
        double[] ages = {0, 1, 2, 5, 10, 15};
        double[] smoothed = smooth.predict(Table.of("age", ages));
        out.println("age  unsmoothed  smoothed");
        for (int i = 0; i < ages.length; i++) {
            out.printf(Locale.ROOT, "%3.0f  %10.3f  %8.3f%n", ages[i], exact.predict(ages[i]), smoothed[i]);
        }
    }
}
