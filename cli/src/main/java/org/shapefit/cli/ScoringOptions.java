package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.io.ModelFile;
import org.shapefit.io.internal.ModelAccess;
import org.shapefit.scoring.internal.SavedCentiles;
import picocli.CommandLine.Option;

/** How a saved model treats the groups and levels of new rows. */
final class ScoringOptions {
    @Option(
            names = "--unseen",
            paramLabel = "RULE",
            order = 6,
            description = "For a level that the fit did not see: error (default; in SQL, NULL), missing or average.")
    private @Nullable String unseen;

    @Option(names = "--population", order = 7, description = "Predict for a typical group, whose random effects are 0.")
    boolean population;

    ModelFile read(Path path) throws IOException {
        Optional<Unseen> rule = Optional.ofNullable(unseen).map(name -> Spelling.constant(Unseen.class, "rule", name));
        ModelFile saved = ModelFile.read(path);
        if (saved.centiles().isPresent() && rule.isPresent()) {
            SavedCentiles own = (SavedCentiles) ModelAccess.get().saved(saved);
            CentileView changed = Access.get().centiles(saved.centiles().get().withUnseen(rule.get()));
            return ModelAccess.get().file(new SavedCentiles(changed, own.chosen()));
        }
        return saved.glm()
                .map(glm -> population ? glm.population() : glm)
                .map(glm -> ModelFile.of(rule.map(glm::withUnseen).orElse(glm)))
                .orElse(saved);
    }
}
