package org.shapefit.core;

/** The matrix of a quadratic program has a negative eigenvalue that rounding does not explain. */
public final class NonConvexException extends SolverException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception with a message that says where the curvature is negative. */
    public NonConvexException(String message) {
        super(message);
    }
}
