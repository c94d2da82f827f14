package org.shapefit.spark;

/** The defaults that estimators and models share. */
final class Defaults {
    private Defaults() {}

    static void ofAll(ShapeParams stage) {
        stage.setDefault(stage.predictionCol(), "prediction");
        stage.setDefault(stage.handleInvalid(), "error");
        stage.setDefault(stage.rawPredictionCol(), "");
        stage.setDefault(stage.probabilityCol(), "");
    }

    static void ofGlm(GlmParams stage) {
        stage.setDefault(stage.family(), "gaussian");
        stage.setDefault(stage.link(), "");
        stage.setDefault(stage.constraints(), new String[0]);
        stage.setDefault(stage.robustErrors(), false);
        stage.setDefault(stage.penalty(), "");
        stage.setDefault(stage.strength(), 0.0);
        stage.setDefault(stage.interactions(), false);
        stage.setDefault(stage.lowerCol(), "");
        stage.setDefault(stage.upperCol(), "");
        stage.setDefault(stage.level(), 0.95);
    }
}
