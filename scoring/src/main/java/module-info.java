/** Scoring with a saved model. */
module org.shapefit.scoring {
    requires transitive org.shapefit.glm;
    requires com.fasterxml.jackson.core;
    requires static org.jspecify;

    exports org.shapefit.scoring;
    exports org.shapefit.scoring.internal to
            org.shapefit.io,
            org.shapefit.spark;
}
