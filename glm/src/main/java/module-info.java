/** Tables, formulas and generalised linear models under shapes. */
module org.shapefit.glm {
    requires transitive java.sql;
    requires transitive org.shapefit.isotonic;
    requires transitive org.shapefit.splines;
    requires commons.math3;
    requires org.apache.commons.numbers.core;
    requires org.apache.commons.numbers.gamma;
    requires static org.jspecify;

    exports org.shapefit.glm;
    exports org.shapefit.glm.internal.data to
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
    exports org.shapefit.glm.internal.spi to
            org.shapefit.inference,
            org.shapefit.scoring,
            org.shapefit.io,
            org.shapefit.charts,
            org.shapefit.spark;
}
