/** B-spline bases, roughness penalties and conditions for a shape. */
module org.shapefit.splines {
    requires transitive org.shapefit.core;
    requires commons.math3;
    requires static org.jspecify;

    exports org.shapefit.splines;
    exports org.shapefit.splines.internal to
            org.shapefit.glm;
}
