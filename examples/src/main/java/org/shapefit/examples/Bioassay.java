package org.shapefit.examples;

import java.io.PrintStream;
import java.util.function.Function;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Inverse;
import org.shapefit.inference.MinimumDose;

/** A dose-response study from start to end: the trend test, the ED50 and the minimum effective dose. */
final class Bioassay {
    private Bioassay() {}

    static void run(PrintStream out) {
        Table beetles = SampleData.read("beetles");
        Function<String, GlmFit> fit = formula -> Glm.of(formula)
                .withFamily(Family.binomial())
                .withTrials("exposed")
                .fit(beetles);
        GlmFit steps = fit.apply("killed ~ increasing(dose, smooth=false)");
        out.println(ConstrainedTest.create().ofTerm(steps, "dose"));
        out.println("ED50: "
                + Inverse.of(fit.apply("killed ~ increasing(dose)"), "dose", 0.5)
                        .interval(0.95));
        MinimumDose least = ConstrainedTest.create().minimumDose(steps, "dose");
        out.println("\n" + least + "The minimum effective dose is "
                + least.dose(0.05).orElse("not found") + ".");
    }
}
