/** Scoring with a saved model, for a program that needs no other part of ShapeFit. */
@NullMarked
package org.shapefit.scoring;

import org.jspecify.annotations.NullMarked;
