/** Exact unsmoothed fits: monotone, convex and jointly convex. */
module org.shapefit.isotonic {
    requires transitive org.shapefit.core;
    requires commons.math3;
    requires static org.jspecify;

    exports org.shapefit.isotonic;
    exports org.shapefit.isotonic.internal to
            org.shapefit.models,
            org.shapefit.glm,
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.isotonic.internal.joint to
            org.shapefit.scoring,
            org.shapefit.io;
}
