package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What a test may know of one term of a fit. */
public interface TermView {
    /** Returns the term as a function of a row, on the basis that was fitted. */
    Effect effect();

    /** Returns the constraints that give it its shape. */
    List<Restriction> shape();

    /** Returns the equalities that say it has no effect. */
    List<Restriction> noEffect();

    /** Returns its effective degrees of freedom. */
    double degrees();

    /** Returns its values or levels in order, if it is unsmoothed or ordered and its shape a direction alone. */
    List<String> doses();

    /** Returns its groups, if it is one factor or one unsmoothed curve. */
    Optional<DoseGroups> groups();

    /** Returns the fit in which it has an effect for each value, if it is a smooth curve in at most so many values. */
    Optional<FitView> unsmoothed(int mostValues);

    /** Returns the curves that make it up; none unless it is in one number and has a shape, and the fit is local. */
    List<ShapedCurve> curves();

    /** Says whether a roughness penalty acts on it. */
    boolean isPenalised();

    /** Says whether it is a large unsmoothed term that the data determine only through its shape. */
    boolean needsShape();

    /** Says whether some constraints involve its coefficients. */
    boolean isIn(List<Restriction> restrictions);

    /** Returns the way to the fit without it, if that is the fit with its coefficients at zero. */
    Optional<Supplier<FitView>> dropped();
}
