package org.shapefit.core;

import org.shapefit.core.internal.LeastSquaresView;

/** The source of {@link LeastSquaresView}, which finds it by name. */
final class PackageAccess implements LeastSquaresView.Source {
    @Override
    public LeastSquaresView view(LeastSquares problem) {
        return problem.view();
    }
}
