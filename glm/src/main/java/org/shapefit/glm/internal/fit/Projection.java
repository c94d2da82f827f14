package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.qp.ExactMethod;
import org.shapefit.core.internal.qp.GradedSolver;
import org.shapefit.core.internal.qp.Polyhedron;
import org.shapefit.core.internal.qp.QuadraticForm;
import org.shapefit.core.internal.qp.ScaledProblem;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.likelihood.Edges;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Coordinates;
import org.shapefit.glm.internal.system.Descent;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Point;

/** The step of IRLS: the minimum of the penalised working model under the constraints (Meyer 2013, 4.4). */
final class Projection {
    /** A constraint that is this near to a bound, relative to its terms, is on it. */
    private static final double ON_BOUND = 1e-14;

    /** For a report, a looser share of the same terms. */
    private static final double BINDING = 1e-12;

    /** The steps tried from the last active set, before the hinge solver, whose steps are cheaper, takes over. */
    private static final int FEW_STEPS = 2;

    /**
     * From this many coordinates on, steps that are unlikely to suffice are too dear to try before the hinge solver.
     */
    private static final int MANY_COORDINATES = 800;

    /** The relative rise in the diagonal that a singular Hessian gets first. */
    private static final double LEAST_JITTER = 1e-12;

    /** Beyond this rise a step is no longer Newton's, and the fit gives up. */
    private static final double MOST_JITTER = 1e-2;

    /** A heavy row may go this share of the way to its edge in one step. */
    static final double TO_EDGE = 0.99;

    private final Structure structure;
    private final List<Chain> chains;

    /** All but the conditions of the chains. */
    private final List<Restriction> restrictions;

    private final List<SparseRow> rows = new ArrayList<>();
    private final List<SparseRow> roundings = new ArrayList<>();
    private @Nullable Coordinates coordinates;
    private Slack slack;
    private boolean singular;

    /** The last step's Hessian and solver, which serve the next if it has the same X'WX and smoothing. */
    private @Nullable Last last;

    private record Last(double[][] gram, double[] strengths, double[][] hessian, GradedSolver solver) {}

    /** Takes the constraints, and what an earlier step, perhaps under others, knew of them. */
    Projection(Structure structure, List<Restriction> all, Slack slack) {
        this.structure = structure;
        Structure.Split split = structure.split(all);
        restrictions = split.general();
        chains = split.shaped();
        this.slack = slack;
    }

    /** Adds constraints, and says whether any of them is new. */
    boolean addAll(Stream<Restriction> more) {
        int before = restrictions.size();
        more.forEach(restriction -> {
            if (restrictions.stream()
                    .noneMatch(known -> known.lower() >= restriction.lower()
                            && known.upper() <= restriction.upper()
                            && Arrays.equals(
                                    known.row().index(), restriction.row().index())
                            && Arrays.equals(
                                    known.row().value(), restriction.row().value()))) {
                restrictions.add(restriction);
            }
        });
        return restrictions.size() > before;
    }

    /** Notes that this share of a step was taken. */
    void moved(Step step, double length) {
        slack = step.slack(length);
    }

    /** Returns the step, which makes the constraints hold if they did not. */
    Step step(Expansion expansion, double[] strengths, Descent descent) {
        if (structure.isDense()) {
            PenalisedModel system = expansion.reduced(Map.of(), new BitSet(), expansion.point(), descent);
            return step(system, strengths, system.descent(Vectors.scaled(descent.penalties(), strengths)));
        }
        Pooling pooling = new Pooling(expansion, strengths, descent, restrictions, chains, slack);
        Step step = pooling.step();
        singular = pooling.wasSingular();
        slack = step.before();
        return step;
    }

    /**
     * Returns the step of a dense system. Jitter changes a step but not where the steps end, so it is the remedy for a
     * Hessian that is singular.
     */
    Step step(PenalisedModel system, double[] strengths, double[] descent) {
        if (!system.coordinates().equals(coordinates)) {
            coordinates = system.coordinates();
            rows.clear();
            roundings.clear();
            last = null;
        }
        for (Restriction restriction : restrictions.subList(rows.size(), restrictions.size())) {
            Coordinates.Row row = system.coordinates().of(restriction.row());
            rows.add(row.effects());
            roundings.add(row.rounding());
        }
        for (double jitter = 0; ; jitter = Math.max(LEAST_JITTER, 100 * jitter)) {
            try {
                singular = jitter > 0 || system.floored();
                return solve(system, strengths, jitter, descent);
            } catch (InfeasibleException conflict) {
                int[] own = Arrays.stream(conflict.rows())
                        .filter(i -> i < restrictions.size())
                        .toArray();
                Stream<String> texts =
                        Arrays.stream(own).mapToObj(i -> restrictions.get(i).text());
                String list = texts.distinct().collect(Collectors.joining("; "));
                throw new InfeasibleException("infeasible constraints: these cannot hold together: " + list, own);
            } catch (SolverException failure) {
                if (jitter > MOST_JITTER) {
                    throw failure;
                }
            }
        }
    }

    /** Each heavy row's move is a variable, tied to the others by an equality, so its weight swamps nothing. */
    private Step solve(PenalisedModel system, double[] strengths, double jitter, double[] slope) {
        List<Edges.HeavyRow> heavy = system.model().edges().heavy();
        boolean plain = jitter == 0 && heavy.isEmpty() && system.ridge() == null;
        boolean unlike = last == null ? slack.multipliers().length == 0 : !Arrays.equals(last.strengths, strengths);
        Last like = plain && last != null && last.gram == system.gram() && Arrays.equals(last.strengths, strengths)
                ? last
                : null;
        last = null;
        double[][] curvature = like == null ? system.hessian(strengths, jitter) : like.hessian;
        int size = slope.length + heavy.size();
        int count = rows.size() + 2 * heavy.size();
        double[][] hessian = heavy.isEmpty()
                ? curvature
                : Matrices.of(size, j -> j < slope.length ? Arrays.copyOf(curvature[j], size) : new double[size]);
        double[] descent = Arrays.copyOf(slope, size);
        Polyhedron set = new Polyhedron(size, rows.toArray(new SparseRow[count]), new double[count], new double[count]);
        double[] leeway = new double[count];
        SparseRow[] rounding = roundings.toArray(new SparseRow[count]);
        Arrays.fill(rounding, rows.size(), count, SparseRow.ZERO);
        double[] sizes = sizes(system.point().beta(), system.model().finestUnit());
        for (int i = 0; i < rows.size(); i++) {
            Restriction restriction = restrictions.get(i);
            double value = restriction.row().dot(system.point().beta());
            leeway[i] = ON_BOUND * restriction.row().absoluteDot(sizes);
            set.lower()[i] = -Slack.distance(slack.above(), i, value - restriction.lower(), leeway[i]);
            set.upper()[i] = restriction.isEquality()
                    ? set.lower()[i]
                    : Slack.distance(slack.below(), i, restriction.upper() - value, leeway[i]);
        }
        for (int k = 0; k < heavy.size(); k++) {
            Edges.HeavyRow row = heavy.get(k);
            int own = slope.length + k;
            int tie = rows.size() + 2 * k;
            hessian[own][own] = row.weight();
            descent[own] = row.score();
            set.rows()[tie] = system.coordinates().of(row.row()).effects().plus(-1, SparseRow.unit(own), 0);
            set.rows()[tie + 1] = SparseRow.unit(own).times(row.side());
            set.lower()[tie + 1] = Math.max(-TO_EDGE * row.distance(), row.floor() - row.distance());
            set.upper()[tie + 1] = Double.POSITIVE_INFINITY;
            leeway[tie] = row.floor() / 100;
            leeway[tie + 1] = row.floor() / 100;
        }
        GradedSolver solver = new GradedSolver(hessian, descent, set, leeway, rounding);
        if (like != null) {
            solver.follow(like.solver);
        }
        // At a start or under new smoothing the rows that bind are far from the last, and each face tried must be
        // factored.
        boolean likely = !unlike || size < MANY_COORDINATES || count == 0;
        Answer answer = (likely ? solver.solve(slack.multipliers(), FEW_STEPS) : Optional.<Answer>empty())
                .or(() -> solver.solve(guess(hessian, descent, set), 10 * (size + count)))
                .orElseThrow(() ->
                        new SolverException("a step's constraints are too nearly dependent for double precision"));
        last = plain ? new Last(system.gram(), strengths, hessian, solver) : null;
        double[] multipliers = Arrays.copyOf(answer.multipliers(), rows.size());
        double[] changes = Vectors.of(rows.size(), i -> rows.get(i).dot(answer.point()));
        slack = new Slack(
                multipliers,
                Vectors.of(rows.size(), i -> -set.lower()[i]),
                Arrays.copyOf(set.upper(), rows.size()),
                Map.of());
        Slack after = new Slack(
                multipliers,
                Vectors.of(rows.size(), i -> multipliers[i] > 0 || set.isEquality(i) ? 0 : changes[i] - set.lower()[i]),
                Vectors.of(rows.size(), i -> multipliers[i] < 0 || set.isEquality(i) ? 0 : set.upper()[i] - changes[i]),
                Map.of());
        double repair = 0;
        for (int i = 0; i < count; i++) {
            double broken = Math.max(0, Math.max(set.lower()[i], -set.upper()[i]));
            repair += 2 * Math.abs(answer.multipliers()[i]) * broken;
        }
        Point change = system.change(Arrays.copyOf(answer.point(), slope.length));
        return new Step(change, Vectors.dot(answer.point(), descent), repair, slack, after);
    }

    private static double[] sizes(double[] beta, double unit) {
        return Vectors.of(beta.length, j -> Math.abs(beta[j]) + unit);
    }

    /** The hinge solver's multipliers, or the last ones where the weights are too uneven for it. */
    private double[] guess(double[][] hessian, double[] descent, Polyhedron set) {
        try {
            return new ExactMethod(new ScaledProblem(new QuadraticForm(Matrices.copy(hessian)), set), descent)
                    .signs(descent, slack.multipliers());
        } catch (SolverException | IllegalArgumentException failure) {
            return slack.multipliers();
        }
    }

    /** Says whether the last step's Hessian needed jitter. */
    boolean wasSingular() {
        return singular;
    }

    /** Returns the constraints, then those that were added, and last the chains' conditions. */
    List<Restriction> restrictions() {
        List<Restriction> all = new ArrayList<>(restrictions);
        chains.forEach(chain -> all.addAll(chain.conditions()));
        return all;
    }

    Slack slack() {
        return slack;
    }

    /** Says whether every constraint holds but for rounding, given the size of a change in η that matters. */
    boolean holdAt(double[] beta, double unit) {
        double[] sizes = sizes(beta, unit);
        return restrictions().stream()
                .allMatch(restriction -> distance(restriction, beta)
                        >= -BINDING * restriction.row().absoluteDot(sizes));
    }

    private static double distance(Restriction restriction, double[] beta) {
        double value = restriction.row().dot(beta);
        return Math.min(value - restriction.lower(), restriction.upper() - value);
    }

    /** Returns the constraints that are at a bound, given the size of a change in η that matters. */
    BitSet binding(double[] beta, double unit) {
        BitSet binding = new BitSet();

        double[] sizes = sizes(beta, unit);
        List<Restriction> all = restrictions();
        for (int i = 0; i < all.size(); i++) {
            Restriction restriction = all.get(i);
            binding.set(
                    i,
                    slack.holds(i)
                            || distance(restriction, beta)
                                    <= BINDING * restriction.row().absoluteDot(sizes));
        }
        return binding;
    }
}
