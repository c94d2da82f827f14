package org.shapefit.isotonic.internal;

import org.shapefit.core.internal.Bridges;
import org.shapefit.isotonic.ComponentwiseModel;
import org.shapefit.isotonic.IsotonicModel;

/** Opens the public classes of {@code org.shapefit.isotonic} to sibling modules, without widening what users see. */
public interface IsotonicAccess {
    /** The one implementation, which lives beside the public classes. */
    IsotonicAccess ISOTONIC = Bridges.load(IsotonicAccess.class, "org.shapefit.isotonic.PackageAccess");

    /** Returns a model's inner state. */
    Curve curve(IsotonicModel model);

    /** Returns a model's inner state. */
    Envelope envelope(ComponentwiseModel model);

    /** Wraps a curve. */
    IsotonicModel model(Curve curve);

    /** Wraps a function of several predictors. */
    ComponentwiseModel model(Envelope envelope);
}
