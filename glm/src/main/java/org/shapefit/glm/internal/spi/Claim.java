package org.shapefit.glm.internal.spi;

/**
 * A hypothesis in words.
 *
 * @param tight what it means that all its inequalities are tight
 */
public record Claim(String text, String tight) {}
