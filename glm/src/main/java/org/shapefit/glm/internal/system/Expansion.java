package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/** A working model at a point, from which the dense systems of a step, a choice of λ or a covariance are made. */
public final class Expansion {
    private final FreeSpace space;
    private final Coordinates coordinates;
    private final Point point;
    private final WorkingModel model;
    private final GroupPrior groups;

    Expansion(FreeSpace space, Coordinates coordinates, Point point, WorkingModel model, GroupPrior groups) {
        this.groups = groups;
        this.space = space;
        this.coordinates = coordinates;
        this.point = point;
        this.model = model;
    }

    /** Returns the point. */
    public Point point() {
        return point;
    }

    /** Returns the working model. */
    public WorkingModel model() {
        return model;
    }

    /** Returns the prior of the random effects. */
    public GroupPrior groups() {
        return groups;
    }

    /** Returns the same under another prior. */
    public Expansion with(GroupPrior other) {
        return other.equals(groups) ? this : new Expansion(space, coordinates, point, model, other);
    }

    FreeSpace space() {
        return space;
    }

    Coordinates coordinates() {
        return coordinates;
    }

    /** Returns the descent of a Newton step. */
    public Descent newton() {
        return new Descent(model.score(), 1);
    }

    /** Returns no descent at all, under which a step goes to the nearest feasible point. */
    public Descent still() {
        return new Descent(new double[model.score().length], 0);
    }

    /** Says whether some aliased parameters move against a ridge. */
    public boolean isRidged() {
        return space.ridged().length > 0;
    }

    /** Says whether a column of a wide term may move. */
    public boolean isFree(int column) {
        return space.wide().get(column);
    }

    /** Returns the columns that must stay in the dense system: those that some rows, or the ridge, name. */
    public BitSet named(Stream<SparseRow> rows) {
        BitSet columns = new BitSet();
        Arrays.stream(space.ridged()).forEach(columns::set);
        rows.forEach(row -> Arrays.stream(row.index()).forEach(columns::set));
        return columns;
    }

    /** Returns the system without any inequality, but with each chain that needs its shape flat or straight. */
    public PenalisedModel system() {
        return reduced(space.problem().fewestKnots(), named(space.equalities().stream()), point, newton());
    }

    /** Returns the system that errors come from, with some chains on given knots, ready to have some rows held. */
    public PenalisedModel forErrors(Map<Integer, BitSet> knots, List<SparseRow> held) {
        return space.problem().storage.system(this, knots, named(held.stream()), point, newton(), true);
    }

    /**
     * Returns the dense system that is left when the wide variables are eliminated, but for those that move some
     * columns. The groups' prior enters now, as if it were rows, and the system knows no more of it.
     *
     * @param from a point that differs from this one only within the chains
     * @param descent at that point
     */
    public PenalisedModel reduced(Map<Integer, BitSet> knots, BitSet named, Point from, Descent descent) {
        return space.problem().storage.system(this, knots, named, from, descent, false);
    }
}
