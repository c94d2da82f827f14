/**
 * Confidence limits of a model's linear predictor or of a term, row by row. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.inference.internal.bands;

import org.jspecify.annotations.NullMarked;
