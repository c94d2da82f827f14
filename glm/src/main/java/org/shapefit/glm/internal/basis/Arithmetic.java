package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.glm.internal.data.Levels;

/**
 * The five operations of which every term is made. A scorer, the SQL and a curve's value at a point each implement
 * these, and know no kind of term.
 */
public interface Arithmetic<T> {
    /** Returns a sum, which may be empty. */
    T sum(List<T> parts);

    /** Returns a value times a number from the row. */
    T times(Multiplier number, T value);

    /** Returns the sum of some B-splines, each times its coefficient. */
    T spline(CurveBasis curve, IntFunction<T> coefficient);

    /** Returns the value that belongs to the row's level. */
    T byLevel(Levels factor, IntFunction<T> value);

    /** Returns the value that belongs to the row's group, or 0 if the fit did not see it. */
    T byGroup(Groups groups, IntFunction<T> value);
}
