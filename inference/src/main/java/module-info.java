/** Tests, intervals, bands and the choice of a model. */
module org.shapefit.inference {
    requires transitive org.shapefit.glm;
    requires commons.math3;
    requires org.apache.commons.numbers.combinatorics;
    requires org.apache.commons.statistics.distribution;
    requires static org.jspecify;

    exports org.shapefit.inference;
    exports org.shapefit.inference.internal.access to
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.inference.internal.bands to
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.inference.internal.validation to
            org.shapefit.charts;
}
