package org.shapefit.glm.internal.working;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** A working model at a point, from which the dense systems of a step, a choice of λ or a covariance are made. */
public final class Expansion {
    private final FreeSpace space;
    private final Coordinates coordinates;
    private final Point point;
    private final WorkingModel model;
    private @Nullable PenalisedModel system;

    Expansion(FreeSpace space, Coordinates coordinates, Point point, WorkingModel model) {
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

    /** Returns the drive of a Newton step. */
    public Drive newton() {
        return new Drive(model.score, 1);
    }

    /** Returns no drive at all, under which a step goes to the nearest feasible point. */
    public Drive still() {
        return new Drive(new double[model.score.length], 0);
    }

    /** Says whether some aliased parameters move against a ridge. */
    public boolean isRidged() {
        return space.ridged().length > 0;
    }

    /** Says whether a column of a wide term may move. */
    public boolean isFree(int column) {
        return space.wide().get(column);
    }

    /**
     * Returns the columns whose coefficients must stay in the dense system: those that some rows, or the ridge, name.
     */
    public BitSet named(Stream<SparseRow> rows) {
        BitSet columns = new BitSet();
        Arrays.stream(space.ridged()).forEach(columns::set);
        rows.forEach(row -> Arrays.stream(row.index()).forEach(columns::set));
        return columns;
    }

    /** Returns the system without any inequality, but with each chain that needs its shape flat or straight. */
    public PenalisedModel system(double[] strengths) {
        if (!space.design().structure().isDense()) {
            return reduced(space.fewestKnots(), space.equalities(), point, newton(), strengths);
        }
        if (system == null) {
            system = dense();
        }
        return system;
    }

    /** Returns the system with some chains on given knots, ready to have some rows held. */
    public PenalisedModel system(double[] strengths, Map<Integer, BitSet> knots, List<SparseRow> held) {
        return space.design().structure().isDense()
                ? system(strengths)
                : reduced(knots, named(held.stream()), point, newton(), strengths);
    }

    private PenalisedModel dense() {
        SparseRow[] directions = coordinates.directions();
        return new PenalisedModel(
                coordinates,
                point,
                model,
                SparseRow.sandwich(directions, model.denseGram()),
                Vectors.of(directions.length, j -> directions[j].dot(model.score)),
                space.ridge(coordinates, model),
                null,
                false);
    }

    /**
     * Returns the dense system that is left when the wide variables are eliminated, but for those that move some
     * columns.
     *
     * @param from a point that differs from this one only within the chains
     * @param drive there
     * @param strengths of every penalty. The wide ones enter now, as if they were rows, and the system knows no more of
     *     them
     */
    public PenalisedModel reduced(
            Map<Integer, BitSet> knots, BitSet named, Point from, Drive drive, double[] strengths) {
        double[] prior = new double[from.beta().length];
        double[][] narrow = from.roughness().clone();
        for (int a = 0; a < strengths.length; a++) {
            Penalty penalty = space.penalties().get(a);
            if (penalty.wide()) {
                Arrays.fill(prior, penalty.first(), penalty.end(), strengths[a]);
                narrow[a] = new double[penalty.rank()];
            }
        }
        double[] pull = Vectors.product(prior, from.beta());
        Eliminated eliminated = space.eliminated(
                new Eliminated.Key(model.products, coordinates, space.wide(), knots, named), prior, model);
        Variables variables = eliminated.variables();
        Elimination elimination = eliminated.elimination();
        Coordinates core = coordinates.with(Arrays.stream(elimination.core())
                .skip(coordinates.size())
                .mapToObj(variables::parameter)
                .toList());
        double[][] gram = elimination.coreMatrix();
        double[] scales = elimination.coreScales();
        BitSet penalised = coordinates.penalisedMembers();
        boolean singular = !elimination.singular().isEmpty();
        for (int j = 0; j < gram.length; j++) {
            // What the elimination has left of this curvature is rounding, and may be negative.
            if (gram[j][j] < Elimination.SINGULAR * scales[j]) {
                gram[j][j] = Elimination.SINGULAR * scales[j];
                singular |= !penalised.get(j);
            }
        }
        Reduction reduction = new Reduction(
                variables,
                elimination,
                Vectors.step(drive.score(), -drive.penalties(), pull),
                prior,
                Vectors.dot(pull, from.beta()));
        return new PenalisedModel(
                core,
                new Point(from.beta(), narrow),
                model,
                gram,
                reduction.score(),
                space.ridge(core, model),
                reduction,
                singular);
    }
}
