/** Charts of fits and their uncertainty. Start at {@link org.shapefit.charts.Charts}. No display is needed. */
@NullMarked
package org.shapefit.charts;

import org.jspecify.annotations.NullMarked;
