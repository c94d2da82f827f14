package org.shapefit.examples;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.inference.CrossValidation;
import org.shapefit.io.ModelFile;

/** A credit model from start to end: fit, validate, read the odds ratios, save, and score one applicant. */
final class CreditModel {
    private CreditModel() {}

    static void run(PrintStream out) {
        Table loans = SampleData.loans();
        Glm glm = Glm.of("defaulted ~ decreasing(income) + increasing(debt_ratio) + late_payments + home")
                .withFamily(Family.binomial())
                .withMissingLevels();
        out.println(CrossValidation.of(glm).withFolds(5).run(loans));
        GlmFit fit = glm.fit(loans);
        fit.estimates(0.95).stream().filter(one -> one.ratio().isPresent()).forEach(out::println);
        try {
            Path file = Files.createTempFile("credit", ".json");
            ModelFile.of(fit.model().withUnseen(Unseen.AVERAGE)).write(file);
            Scorer scorer = ModelFile.read(file).glm().orElseThrow().scorer();
            Files.delete(file);
            Map<String, Object> applicant =
                    Map.of("income", 31_000, "debt_ratio", 0.55, "late_payments", 1, "home", "rented");
            out.printf(Locale.ROOT, "%nThe applicant's risk is %.3f, for these reasons:%n", scorer.score(applicant));
            scorer.contributions(applicant)
                    .forEach((term, part) -> out.printf(Locale.ROOT, "  %+.2f %s%n", part, term));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
