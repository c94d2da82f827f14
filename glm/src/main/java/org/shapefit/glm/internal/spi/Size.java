package org.shapefit.glm.internal.spi;

/**
 * The size of an unpenalised basis.
 *
 * @param fineEnds whether a curve gets a few more functions where its variable ends
 */
public record Size(long functions, boolean fineEnds) {}
