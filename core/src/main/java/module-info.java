/** Constraints, cones, quadratic programs, and the EM and MM engine. */
module org.shapefit.core {
    requires commons.math3;
    requires ejml.core;
    requires ejml.ddense;
    requires jdk.management;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.rng.api;
    requires org.apache.commons.rng.sampling;
    requires org.apache.commons.statistics.descriptive;
    requires org.apache.commons.statistics.distribution;
    requires static org.jspecify;

    exports org.shapefit.core;
    exports org.shapefit.core.em;
    exports org.shapefit.core.internal.access to
            org.shapefit.isotonic,
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.io;
    exports org.shapefit.core.internal.check to
            org.shapefit.isotonic,
            org.shapefit.splines,
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.core.internal.linalg to
            org.shapefit.isotonic,
            org.shapefit.splines,
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.core.internal.parallel to
            org.shapefit.isotonic,
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.io;
    exports org.shapefit.core.internal.probability to
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.charts;
    exports org.shapefit.core.internal.qp to
            org.shapefit.glm;
    exports org.shapefit.core.internal.shape to
            org.shapefit.isotonic,
            org.shapefit.splines,
            org.shapefit.glm;
    exports org.shapefit.core.internal.syntax to
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference;
    exports org.shapefit.core.internal.text to
            org.shapefit.isotonic,
            org.shapefit.splines,
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
}
