package org.example.scorer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.shapefit.scoring.ScoringModel;

/** Scores one row with the model that the study saved. */
public final class Service {
    private Service() {}

    public static void main(String[] args) throws IOException {
        double risk = ScoringModel.read(Path.of("trial.json")).glm().orElseThrow().scorer().score(Map.of("dose", 2));
        // Doses 1 and 2 are out of order, so they are pooled: 50 of 200.
        if (Math.abs(risk - 0.25) > 1e-9) {
            throw new IllegalStateException("the risk is " + risk);
        }
    }
}
