package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Map;

/** A fit as people read it. */
public interface Summary {
    /** Returns the formula with the user's constraints. */
    String description();

    /** Returns the whole as text, without the warnings. */
    String text(long rows, long dropped);

    /** Returns its tables, each with a heading row, by their titles. */
    Map<String, List<List<String>>> tables();

    /** Returns the named coefficients' standard errors. */
    Map<String, Double> standardErrors();

    /** Returns the names of the coefficients that mean something on their own, which a spline's do not. */
    List<String> parametricCoefficients();
}
