package org.shapefit.isotonic;

import java.util.OptionalDouble;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.IsotonicAccess;
import org.shapefit.isotonic.internal.UnsmoothedText;
import org.shapefit.isotonic.internal.joint.Planes;

/** The implementation of {@link IsotonicAccess}. */
final class PackageAccess implements IsotonicAccess {
    @Override
    public Curve curve(IsotonicModel model) {
        return model.curve;
    }

    @Override
    public Envelope envelope(ComponentwiseModel model) {
        return model.envelope;
    }

    @Override
    public Calibrator calibrator(CalibrationModel model) {
        return model.map;
    }

    @Override
    public CalibrationModel model(Calibrator map) {
        return new CalibrationModel(map);
    }

    @Override
    public IsotonicModel model(Curve curve) {
        return new IsotonicModel(curve);
    }

    @Override
    public ComponentwiseModel model(Envelope envelope) {
        return new ComponentwiseModel(envelope);
    }

    @Override
    public OptionalDouble quantile(Isotonic estimator) {
        return estimator.criterion.isQuantile()
                ? OptionalDouble.of(estimator.criterion.quantile())
                : OptionalDouble.empty();
    }

    @Override
    public Planes planes(JointlyConvexModel model) {
        return model.planes;
    }

    @Override
    public JointlyConvexModel model(Planes planes) {
        return new JointlyConvexModel(planes);
    }

    @Override
    public UnsmoothedText text(IsotonicFit fit) {
        return UnsmoothedText.of(
                fit.shape().stream().toList(), fit.model().curve.bounds());
    }

    @Override
    public UnsmoothedText text(ComponentwiseFit fit) {
        return fit.text;
    }

    @Override
    public UnsmoothedText text(JointlyConvexFit fit) {
        return fit.text;
    }
}
