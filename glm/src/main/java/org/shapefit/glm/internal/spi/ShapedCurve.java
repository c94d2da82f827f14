package org.shapefit.glm.internal.spi;

import org.shapefit.core.Shape;

/** A term that gives a curve in one number a shape, with that number in each fitted row. */
public record ShapedCurve(Shape shape, double[] x) {}
