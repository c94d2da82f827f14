package org.shapefit.glm.internal.spi;

import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Frame;

/**
 * Points along one term in a single variable, in rising order of that variable.
 *
 * @param first where the term's columns begin among those of an {@link Effect}
 * @param end where the next term's begin
 * @param direction 1 if the term rises along them, and −1 if it falls
 * @param points the term's basis functions at each, on the effect's columns
 * @param cells gives, for each row of a complete block, the last point that is not past it, or −1
 */
public record MonotoneGrid(int first, int end, int direction, SparseRow[] points, Function<Frame, int[]> cells) {}
