/** Charts of fits, and the HTML report. */
module org.shapefit.charts {
    requires transitive java.desktop;
    requires transitive org.jfree.jfreechart;
    requires transitive org.shapefit.io;
    requires java.xml;
    requires org.apache.xmlgraphics.batik.svggen;
    requires static org.jspecify;

    exports org.shapefit.charts;
}
