package org.shapefit.glm.internal.working;

import java.io.Serializable;

/**
 * The model with one mean for all rows, which gives a fit its scales.
 *
 * @param information the expected information in a row of unit weight
 * @param spread the root mean square of the linked responses about its η
 */
public record NullModel(double eta, double information, double spread) implements Serializable {}
