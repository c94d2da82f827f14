package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.splines.internal.CurveSpace;

/** Takes a shaped term apart into the curves that a test of its shape looks at, one at a time. */
final class Pieces {
    private Pieces() {}

    /** Returns each level's curve, cut at the ends of any shaped stretch; nothing if the term is not in one number. */
    static List<ShapedCurve> of(BuiltTerm term, Frame rows) {
        Shape shape = term.spec().curveShape();
        CurveSpace.Stretch on = term.spec()
                .shapedStretch()
                .orElse(new CurveSpace.Stretch(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        List<ShapedCurve> pieces = new ArrayList<>();
        for (Part part : term.basis().parts()) {
            if (shape != null && part.basis() instanceof CurveBasis curve) {
                double[] x = curve.variable().evaluate(rows);
                double[] multipliers = part.multipliers().apply(rows);
                for (int side : new int[] {0, -1, 1}) {
                    double[] own = Vectors.of(
                            x.length,
                            i -> (x[i] < on.from() ? -1 : x[i] > on.to() ? 1 : 0) == side ? multipliers[i] : 0);
                    if (Vectors.largest(own) > 0) {
                        pieces.add(new ShapedCurve(side == 0 ? shape : null, x, own));
                    }
                }
            }
        }
        return pieces;
    }
}
