package org.shapefit.core;

/** The objective falls without limit along a direction that the constraints allow. */
public final class UnboundedException extends SolverException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception with a message that names the direction. */
    public UnboundedException(String message) {
        super(message);
    }
}
