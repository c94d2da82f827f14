package org.shapefit.glm.internal.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/**
 * Directions for β in which X'WX + λE'E can be formed without loss, whatever λ, the knots and the weights are.
 *
 * <p>They come from Gaussian elimination on each penalty's root E (Peters and Wilkinson, 1970), with complete pivoting
 * relative to the columns' working weights. That leaves the straight lines with no penalty at all, so no λ can swamp
 * them, and adds only lighter columns to heavier ones, so no weight can swamp another. For a curve the result is a
 * hierarchical basis. An unpenalised coefficient is its own coordinate.
 */
public final class Coordinates {
    /** A sum this small, relative to its terms, is the rounding of an exact zero. */
    private static final double CANCELLED = 1e-14;

    /** The same for a constraint's row, such as a bend, on a direction that has been through many eliminations. */
    private static final double CANCELLED_IN_ROW = 1e-12;

    /** The same for a single inner product. */
    private static final double CANCELLED_AT_ONCE = 2 * Vectors.EPSILON;

    /** The directions serve until some weight has changed this many times more than another. */
    private static final double OUTGROWN = 1e4;

    private final List<Parameter> parameters;
    private final List<Penalty> penalties;
    private final double[] weights;
    private final SparseRow[] directions;

    /** For each basis column, its entry in each direction. */
    private final Compressed loadings;

    private final List<Penalised> penalised = new ArrayList<>();

    /** For each penalty, the coordinates of its term that it leaves alone. */
    private final List<int[]> straight = new ArrayList<>();

    /** The replicates of a bootstrap share their coordinates and constraints, on several threads. */
    private final Map<SparseRow, Row> known = Collections.synchronizedMap(new WeakHashMap<>());

    /**
     * The coordinates that one penalty acts on.
     *
     * @param roughness the change in Eβ along each
     * @param matrix the inner products of those changes
     */
    public record Penalised(int[] members, SparseRow[] roughness, double[][] matrix) {}

    Coordinates(List<Parameter> parameters, List<Penalty> penalties, double[] diagonal) {
        this.parameters = parameters;
        this.penalties = penalties;
        weights = penalties.isEmpty() ? diagonal : weights(diagonal);
        directions = parameters.stream().map(Parameter::direction).toArray(SparseRow[]::new);
        penalties.forEach(penalty -> penalised.add(eliminate(penalty)));
        loadings = Compressed.of(directions, weights.length).transpose();
    }

    private Coordinates(Coordinates original, List<Parameter> parameters, SparseRow[] directions) {
        this.parameters = parameters;
        penalties = original.penalties;
        weights = original.weights;
        this.directions = directions;
        loadings = Compressed.of(directions, weights.length).transpose();
    }

    /** Returns these coordinates followed by some unpenalised ones. */
    Coordinates with(List<Parameter> more) {
        if (more.isEmpty()) {
            return this;
        }
        Coordinates longer = new Coordinates(
                this,
                Lists.concat(parameters, more),
                Stream.concat(Arrays.stream(directions), more.stream().map(Parameter::direction))
                        .toArray(SparseRow[]::new));
        longer.penalised.addAll(penalised);
        longer.straight.addAll(straight);
        return longer;
    }

    /** Returns the coordinates whose directions are these steps in the present ones. */
    Coordinates turned(double[][] steps) {
        List<Point> changes = Arrays.stream(steps).map(this::change).toList();
        Coordinates turned = new Coordinates(
                this,
                parameters,
                changes.stream().map(change -> SparseRow.of(change.beta())).toArray(SparseRow[]::new));
        for (int a = 0; a < penalties.size(); a++) {
            int penalty = a;
            SparseRow[] roughness = changes.stream()
                    .map(change -> SparseRow.of(change.roughness()[penalty]))
                    .toArray(SparseRow[]::new);
            turned.penalised.add(
                    penalised(penalties.get(a), IntStream.range(0, steps.length).toArray(), roughness));
        }
        return turned;
    }

    /** A column that no row reaches counts as the lightest. */
    private static double[] weights(double[] diagonal) {
        double least =
                Arrays.stream(diagonal).filter(weight -> weight > 0).min().orElse(1);
        return Vectors.of(diagonal.length, j -> Math.max(least, diagonal[j]));
    }

    private Penalised eliminate(Penalty penalty) {
        SparseRow[] roughness = new SparseRow[size()];
        double[] lengths = new double[size()];
        List<Integer> remaining = new ArrayList<>();
        for (int j = 0; j < size(); j++) {
            if (penalty.actsOn(parameters.get(j))) {
                double[] direction = directions[j].dense(weights.length);
                roughness[j] = SparseRow.of(Vectors.of(penalty.root().length, i -> penalty.root()[i].dot(direction)));
                lengths[j] = directions[j].norm(weights);
                remaining.add(j);
            }
        }
        IntStream.Builder pivots = IntStream.builder();
        for (int count = 0; count < penalty.rank(); count++) {
            int pivot = -1;
            int row = -1;
            double stiffest = 0;
            for (int j : remaining) {
                for (int k = 0; k < roughness[j].size() && roughness[j].index()[k] < penalty.rank(); k++) {
                    double stiffness = Math.abs(roughness[j].value()[k]) / lengths[j];
                    if (stiffness > stiffest) {
                        stiffest = stiffness;
                        pivot = j;
                        row = roughness[j].index()[k];
                    }
                }
            }
            if (pivot < 0) {
                break;
            }
            Parallel.checkInterrupt();
            remaining.remove(Integer.valueOf(pivot));
            pivots.add(pivot);
            for (int j : remaining) {
                double multiple = -roughness[j].get(row) / roughness[pivot].get(row);
                if (multiple != 0) {
                    roughness[j] = roughness[j].plus(multiple, roughness[pivot], CANCELLED);
                    directions[j] = directions[j].plus(multiple, directions[pivot], CANCELLED);
                    lengths[j] = directions[j].norm(weights);
                }
            }
        }
        straight.add(remaining.stream().mapToInt(Integer::intValue).toArray());
        return penalised(penalty, pivots.build().sorted().toArray(), roughness);
    }

    private static Penalised penalised(Penalty penalty, int[] members, SparseRow[] roughness) {
        SparseRow[] own = Arrays.stream(members).mapToObj(j -> roughness[j]).toArray(SparseRow[]::new);
        return new Penalised(members, own, Matrices.of(own.length, a -> {
            double[] dense = own[a].dense(penalty.root().length);
            return Vectors.of(own.length, b -> own[b].dot(dense));
        }));
    }

    /** Returns these coordinates, or new ones if the weights of a working model have outgrown them. */
    public Coordinates suitedTo(WorkingModel model) {
        if (penalties.isEmpty()) {
            return this;
        }
        double[] now = weights(model.diagonal());
        for (Penalty penalty : penalties) {
            DoubleSummaryStatistics growth = parameters.stream()
                    .filter(penalty::actsOn)
                    .mapToDouble(parameter -> now[parameter.column()] / weights[parameter.column()])
                    .summaryStatistics();
            if (growth.getMax() > OUTGROWN * growth.getMin()) {
                return new Coordinates(parameters, penalties, model.diagonal());
            }
        }
        return this;
    }

    List<Parameter> parameters() {
        return parameters;
    }

    /** Returns the coordinates as parameters, each with its own direction. */
    List<Parameter> asParameters() {
        return Lists.of(size(), j -> new Parameter(column(j), directions[j]));
    }

    /** Returns the coordinates that some penalty acts on. */
    BitSet penalisedMembers() {
        BitSet members = new BitSet();
        penalised.forEach(own -> Arrays.stream(own.members()).forEach(members::set));
        return members;
    }

    /** Returns the others. */
    List<Parameter> unpenalised() {
        BitSet members = penalisedMembers();
        List<Parameter> all = asParameters();
        return IntStream.range(0, size())
                .filter(j -> !members.get(j))
                .mapToObj(all::get)
                .toList();
    }

    /** Returns the number of coordinates. */
    public int size() {
        return directions.length;
    }

    /** Returns the basis column that a coordinate stands for. */
    public int column(int coordinate) {
        return parameters.get(coordinate).column();
    }

    /** Returns the change in β along each coordinate. */
    public SparseRow[] directions() {
        return directions;
    }

    /** Returns what each penalty acts on. */
    public List<Penalised> penalised() {
        return penalised;
    }

    /** A linear function of the coordinates, with the rounding in each entry. */
    public record Row(SparseRow effects, SparseRow rounding) {}

    /** Returns a linear function of β as one of the coordinates. */
    public Row of(SparseRow row) {
        Row found = known.get(row);
        if (found == null) {
            found = convert(row);
            known.put(row, found);
        }
        return found;
    }

    private Row convert(SparseRow row) {
        double[] effects = new double[size()];
        double[] terms = new double[size()];
        for (int k = 0; k < row.size(); k++) {
            int column = row.index()[k];
            for (int at = loadings.start()[column]; at < loadings.start()[column + 1]; at++) {
                double term = row.value()[k] * loadings.value()[at];
                effects[loadings.index()[at]] += term;
                terms[loadings.index()[at]] += Math.abs(term);
            }
        }
        for (int j = 0; j < effects.length; j++) {
            effects[j] = Math.abs(effects[j]) > CANCELLED_AT_ONCE * terms[j] ? effects[j] : 0;
        }
        for (int[] lines : straight) {
            clearOnLines(lines, effects, terms);
        }
        return new Row(SparseRow.of(effects), SparseRow.of(terms).times(CANCELLED));
    }

    /**
     * A bend is exactly zero on every straight line; were it left as rounding, a large λ would magnify it. A slope is
     * zero on their sum, the constant, so its least exact effect follows from the others.
     */
    private static void clearOnLines(int[] lines, double[] effects, double[] terms) {
        boolean bend = true;
        double sum = 0;
        int roughest = -1;
        for (int j : lines) {
            bend &= Math.abs(effects[j]) <= CANCELLED_IN_ROW * terms[j];
            sum += effects[j];
            roughest = roughest < 0 || terms[j] > terms[roughest] ? j : roughest;
        }
        if (bend) {
            for (int j : lines) {
                effects[j] = 0;
            }
        } else if (Math.abs(sum) <= CANCELLED * terms[roughest]) {
            effects[roughest] = 0;
            effects[roughest] = -Vectors.sum(Vectors.select(effects, lines));
        }
    }

    /** Returns the change that a step in the coordinates makes. */
    public Point change(double[] step) {
        return new Point(SparseRow.combine(step, directions, weights.length), roughness(step));
    }

    /** Returns the change that it makes in each penalty's Eβ. */
    public double[][] roughness(double[] step) {
        return Matrices.of(
                penalties.size(),
                a -> SparseRow.combine(
                        Vectors.select(step, penalised.get(a).members),
                        penalised.get(a).roughness,
                        penalties.get(a).root().length));
    }
}
