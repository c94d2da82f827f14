package org.shapefit.isotonic.internal;

import java.util.OptionalDouble;
import org.shapefit.core.internal.access.Bridge;
import org.shapefit.isotonic.CalibrationModel;
import org.shapefit.isotonic.ComponentwiseFit;
import org.shapefit.isotonic.ComponentwiseModel;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvexFit;
import org.shapefit.isotonic.JointlyConvexModel;
import org.shapefit.isotonic.internal.joint.Planes;

/** Opens the public classes of {@code org.shapefit.isotonic} to sibling modules, without widening what users see. */
public interface IsotonicAccess {
    /** {@link IsotonicModel} gives the one implementation. */
    Bridge<IsotonicAccess> BRIDGE = new Bridge<>(IsotonicModel.class);

    /** Returns the implementation. */
    static IsotonicAccess get() {
        return BRIDGE.get();
    }

    /** Returns a model's inner state. */
    Curve curve(IsotonicModel model);

    /** Returns a model's inner state. */
    Envelope envelope(ComponentwiseModel model);

    /** Returns a model's inner state. */
    Calibrator calibrator(CalibrationModel model);

    /** Returns a model's inner state. */
    Planes planes(JointlyConvexModel model);

    /** Wraps some planes. */
    JointlyConvexModel model(Planes planes);

    /** Wraps a map from scores to probabilities. */
    CalibrationModel model(Calibrator map);

    /** Wraps a curve. */
    IsotonicModel model(Curve curve);

    /** Wraps a function of several predictors. */
    ComponentwiseModel model(Envelope envelope);

    /** Returns the quantile that an estimator fits, unless it fits the mean. */
    OptionalDouble quantile(Isotonic estimator);

    /** Returns the words for a fit's shape and loss. */
    UnsmoothedText text(IsotonicFit fit);

    /** Returns the words for a fit's shapes and loss. */
    UnsmoothedText text(ComponentwiseFit fit);

    /** Returns the words for a fit's shapes and loss. */
    UnsmoothedText text(JointlyConvexFit fit);
}
