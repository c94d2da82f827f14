package org.shapefit.core;

/** No point satisfies all the constraints. */
public final class InfeasibleException extends SolverException {
    private static final long serialVersionUID = 1L;

    private final int[] rows;

    /** Creates the exception from its message and the rows in conflict. */
    public InfeasibleException(String message, int... rows) {
        super(message);
        this.rows = rows.clone();
    }

    /** Returns the zero-based constraint rows that cannot hold together, in rising order. */
    public int[] rows() {
        return rows.clone();
    }
}
