/**
 * The ranking and banding of rows, behind the figures by which a model is validated. Not for users: it changes without
 * notice.
 */
@NullMarked
package org.shapefit.inference.internal.validation;

import org.jspecify.annotations.NullMarked;
