package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Map;

/** What other modules may know of a fit of several centiles. */
public interface CentileFitView {
    /** Returns the model. */
    CentileView model();

    /** Returns the rows that are complete and have a positive weight. */
    FittedData data();

    /** Returns the response's name. */
    String responseLabel();

    /** Returns the summary's tables by their titles, each with its heading as its first row. */
    Map<String, List<List<String>>> tables();

    /** Returns sentences on how to read them. */
    List<String> notes();

    /** Returns the summary without the warnings. */
    String text(long rows, long dropped);
}
