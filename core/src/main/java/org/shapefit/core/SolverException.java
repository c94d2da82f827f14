package org.shapefit.core;

/** No answer that meets the optimality conditions could be given. Subclasses name faults of the problem itself. */
public class SolverException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception with a message that says why. */
    public SolverException(String message) {
        super(message);
    }
}
