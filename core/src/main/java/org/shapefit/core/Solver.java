package org.shapefit.core;

import org.shapefit.core.internal.text.Spelling;

/** A method for a {@link ConvexProblem}. All give the same optimum. Immutable. */
public sealed class Solver permits FastEm {
    enum Kind {
        AUTOMATIC,
        HINGE,
        BLOCK_PIVOTING,
        DYKSTRA,
        EM
    }

    final Kind kind;

    Solver(Kind kind) {
        this.kind = kind;
    }

    /**
     * Returns the default: block pivoting for bounds, the hinge algorithm for other linear constraints and for one
     * built-in curved set, and the EM with momentum for other sets and for sparse designs too large to factor.
     */
    public static Solver automatic() {
        return new Solver(Kind.AUTOMATIC);
    }

    /** Returns Meyer's hinge algorithm: exact, for any linear constraints and any semidefinite objective. */
    public static Solver hinge() {
        return new Solver(Kind.HINGE);
    }

    /**
     * Returns block principal pivoting: exact, and the quickest for bounds on single variables. It hands other
     * constraints, and ill-conditioned objectives, to the hinge algorithm.
     */
    public static Solver blockPivoting() {
        return new Solver(Kind.BLOCK_PIVOTING);
    }

    /** Returns Dykstra's cyclic projections: iterative, and for linear constraints it needs a definite objective. */
    public static Solver dykstra() {
        return new Solver(Kind.DYKSTRA);
    }

    /** Returns Tan's fast EM with working parameter 1, the optimum under the trace criterion for every design. */
    public static FastEm em() {
        return new FastEm(FastEm.Criterion.TRACE);
    }

    /**
     * Returns the older EM (Tan et al., 2.4), which shares each residual equally among all columns. It is the slowest.
     */
    public static FastEm olderEm() {
        return new FastEm(null);
    }

    @Override
    public String toString() {
        return Spelling.of(kind);
    }
}
