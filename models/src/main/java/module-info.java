/** Ready-made models that the EM and MM engine fits. */
module org.shapefit.models {
    requires transitive org.shapefit.isotonic;
    requires commons.math3;
    requires ejml.core;
    requires ejml.ddense;
    requires org.apache.commons.numbers.gamma;
    requires static org.jspecify;

    exports org.shapefit.models;
}
