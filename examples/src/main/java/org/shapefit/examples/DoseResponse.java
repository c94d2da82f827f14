package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.Interval;
import org.shapefit.inference.Profile;
import org.shapefit.inference.TestReport;

/** From a file to a conclusion: does the risk of oesophageal cancer rise with alcohol, and by how much? */
final class DoseResponse {
    private DoseResponse() {}

    static void run(PrintStream out) {
        Table study = SampleData.read("esophageal_cancer");
        GlmFit fit = Glm.of("cases ~ increasing(age) + increasing(tobacco) + increasing(alcohol)")
                .withFamily(Family.binomial())
                .withTrials("subjects")
                .fit(study);
        TestReport tests = ConstrainedTest.create().ofTerm(fit, "alcohol");
        out.println(fit.summary() + "\n" + tests + "\n\nOdds against under 40 g a day:");
        for (String level : List.of("40-79", "80-119", "120+")) {
            Interval log = Profile.ofCoefficient(fit, "alcohol[" + level + "]").interval(0.95);
            out.printf(
                    Locale.ROOT,
                    "  %-7s %5.1f times (95%%: %.1f to %.1f)%n",
                    level,
                    Math.exp(log.estimate()),
                    Math.exp(log.lower()),
                    Math.exp(log.upper()));
        }
        out.printf(
                "%nThere %s a trend, and the data %s a steady rise.%n",
                tests.typeA().orElseThrow().pValue() < 0.05 ? "is" : "is no evidence of",
                tests.typeB().orElseThrow().pValue() < 0.05 ? "refute" : "agree with");
    }
}
