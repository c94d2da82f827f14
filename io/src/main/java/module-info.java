/** Reading tables, and saving models. */
module org.shapefit.io {
    requires transitive org.shapefit.inference;
    requires transitive org.shapefit.scoring;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires flatbuffers.java;
    requires java.xml;
    requires org.apache.arrow.format;
    requires org.apache.commons.compress;
    requires parquet.format.structures;
    requires static org.jspecify;

    exports org.shapefit.io;
    exports org.shapefit.io.internal to
            org.shapefit.charts,
            org.shapefit.spark;
}
