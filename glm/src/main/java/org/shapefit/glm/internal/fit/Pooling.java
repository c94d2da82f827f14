package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.likelihood.Edges;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Descent;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Point;

/**
 * The constrained step of a model with wide terms. Each chain is held to a face, the wide variables are eliminated, and
 * the dense rest is solved under the general constraints. Knots at which that breaks the shape are pooled away, and the
 * chains are then split where that would gain, until nowhere would: those are the optimality conditions.
 *
 * <p>Many knots come and go at once, which is fast but need not descend. Where it does not, the step is Lawson and
 * Hanson's instead, which goes only as far as the first knot to vanish. The knots next to a column that a general
 * constraint names are <em>guarded</em>: they stay, and their conditions join the dense problem, which is therefore
 * feasible whenever the whole is.
 */
final class Pooling {
    /** The rounding in the objective, relative to the size of its terms. */
    private static final double ROUNDING = 1e-13;

    /** Splits can double the knots in each round, so this is many times what a million values need. */
    private static final int MOST_ROUNDS = 2000;

    /** A projected search ends at this share of a step, when it has cost about as much as a new face. */
    private static final double SHORTEST = 1.0 / 1024;

    private final Expansion expansion;
    private final double[] strengths;
    private final Descent descent;
    private final List<Restriction> general;
    private final List<Chain> chains;
    private final BitSet named;
    private final Map<Integer, BitSet> guarded = new HashMap<>();
    private final Slack slack;
    private double[] guess;
    private boolean singular;

    /**
     * The minimum on a face, with the general constraints and the guarded knots' conditions.
     *
     * @param gradient minus half the gradient of the working model there, without the penalties
     * @param dense the step of the dense problem, whose rows after the general ones are the guarded conditions
     */
    private record Minimum(
            Map<Integer, BitSet> knots,
            Point change,
            double[] beta,
            double[] gradient,
            double objective,
            double rounding,
            Step dense) {}

    /** The working model after a change. */
    private record Value(double[] gradient, double objective, double rounding) {}

    /** A change that keeps the shapes, and the knots at which it may turn. */
    private record Bent(Map<Integer, BitSet> knots, Point change) {}

    Pooling(
            Expansion expansion,
            double[] strengths,
            Descent descent,
            List<Restriction> general,
            List<Chain> chains,
            Slack slack) {
        this.expansion = expansion;
        this.strengths = strengths;
        this.descent = descent;
        this.general = general;
        this.chains = chains;
        this.slack = slack;
        guess = slack.multipliers();
        named = expansion.named(Stream.concat(
                general.stream().map(Restriction::row),
                expansion.model().edges().heavy().stream().map(Edges.HeavyRow::row)));
        for (Chain chain : chains) {
            BitSet own = named.get(chain.first(), chain.first() + chain.size());
            own.set(0, own.get(0) || !expansion.isFree(chain.first()));
            BitSet knots = chain.fewestKnots();
            knots.or(own);
            own.stream().filter(k -> !chain.bends() && k + 1 < chain.size()).forEach(k -> knots.set(k + 1));
            guarded.put(chain.term(), knots);
        }
    }

    /** Says whether some face's Hessian was singular. */
    boolean wasSingular() {
        return singular;
    }

    Step step() {
        Minimum best = pooled(each(chain -> slack.faces().containsKey(chain.term())
                ? Objects.requireNonNull(slack.faces().get(chain.term())).knots()
                : new BitSet()));
        Set<Map<Integer, BitSet>> seen = new HashSet<>(Set.of(best.knots));
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Minimum from = best;
            double[] gradient = lagrangianGradient(from);
            double[] weights = expansion.model().diagonal();
            double unit = expansion.model().finestUnit();
            Map<Integer, BitSet> proposed =
                    each(chain -> Splits.proposed(chain, knots(from.knots, chain), from.beta, gradient, weights, unit));
            Map<Integer, BitSet> both = each(chain -> union(knots(proposed, chain), knots(from.knots, chain)));
            if (both.equals(from.knots)) {
                return finished(best);
            }
            best = pooled(each(chain -> (chain.bends()
                            ? Splits.corners(chain, from.beta, gradient, weights)
                            : Optional.<BitSet>empty())
                    .orElse(knots(proposed, chain))));
            if (best.objective > from.objective + from.rounding || !seen.add(best.knots)) {
                best = descended(from, both);
                if (!seen.add(best.knots) && best.objective >= from.objective - from.rounding) {
                    // The splits were only rounding.
                    return finished(best);
                }
            }
        }
        throw new SolverException("the knots of an unsmoothed term did not settle in " + MOST_ROUNDS + " rounds");
    }

    private static BitSet knots(Map<Integer, BitSet> all, Chain chain) {
        return Objects.requireNonNull(all.get(chain.term()));
    }

    private static BitSet union(BitSet first, BitSet second) {
        BitSet both = (BitSet) first.clone();
        both.or(second);
        return both;
    }

    /** Returns some knots for each chain, with its guarded ones. */
    private Map<Integer, BitSet> each(Function<Chain, BitSet> knots) {
        return chains.stream()
                .collect(Collectors.toMap(Chain::term, chain -> union(knots.apply(chain), knots(guarded, chain))));
    }

    /** Returns the minimum on the face that is left when every knot that breaks a shape has been pooled away. */
    private Minimum pooled(Map<Integer, BitSet> first) {
        for (Minimum found = minimum(first); ; ) {
            Minimum last = found;
            Map<Integer, BitSet> left = each(chain -> Splits.keepingShape(
                    chain,
                    knots(last.knots, chain),
                    last.beta,
                    expansion.model().diagonal()));
            if (left.equals(last.knots)) {
                return last;
            }
            found = minimum(left);
        }
    }

    /** Goes from a feasible point towards the minimum on a larger face, dropping each knot as it vanishes. */
    private Minimum descended(Minimum from, Map<Integer, BitSet> larger) {
        Point at = from.change;
        Map<Integer, BitSet> used = from.knots;
        for (Minimum goal = minimum(larger); ; ) {
            double[] beta = at.equals(from.change)
                    ? from.beta
                    : expansion.point().plus(1, at).beta();
            Map<Integer, double[]> shares = new HashMap<>();
            for (Chain chain : chains) {
                BitSet wanted = knots(goal.knots, chain);
                shares.put(
                        chain.term(),
                        Splits.vanishing(chain, wanted, knots(guarded, chain), knots(used, chain), beta, goal.beta));
            }
            double share = shares.values().stream()
                    .flatMapToDouble(Arrays::stream)
                    .min()
                    .orElse(1);
            if (share >= 1) {
                return goal;
            }
            Point direction = goal.change.plus(-1, at);
            Optional<Bent> further = bent(at, direction, share, goal.knots);
            if (further.isPresent()) {
                at = further.get().change;
                used = further.get().knots;
                goal = minimum(used);
                continue;
            }
            at = at.plus(share, direction);
            used = share > 0 ? goal.knots : used;
            Map<Integer, BitSet> present = goal.knots;
            goal = minimum(each(chain -> {
                double[] own = Objects.requireNonNull(shares.get(chain.term()));
                BitSet left = new BitSet();
                knots(present, chain).stream().filter(knot -> own[knot] > share).forEach(left::set);
                return left;
            }));
        }
    }

    /**
     * Looks for a longer step than that to the first vanishing knot, pooling the values that it would put out of order
     * (a projected search: Moré and Toraldo, 1991). Otherwise thousands of knots would go one at a time.
     */
    private Optional<Bent> bent(Point at, Point direction, double share, Map<Integer, BitSet> knots) {
        if (chains.stream()
                .anyMatch(chain -> chain.bends()
                        || !named.get(chain.first(), chain.first() + chain.size())
                                .isEmpty())) {
            return Optional.empty();
        }
        double[] origin = expansion.point().beta();
        double toBeat = value(at.plus(share, direction)).objective;
        for (double length = 1; length > Math.max(share, SHORTEST); length /= 2) {
            Point straight = at.plus(length, direction);
            double[] beta = Vectors.step(origin, 1, straight.beta());
            Map<Integer, BitSet> left = each(chain -> Splits.pool(
                    chain, knots(knots, chain), beta, expansion.model().diagonal()));
            Point change = new Point(Vectors.minus(beta, origin), straight.roughness());
            if (!left.equals(knots) && value(change).objective < toBeat) {
                return Optional.of(new Bent(left, change));
            }
        }
        return Optional.empty();
    }

    /** Returns a chain's conditions in the dense problem: those of its guarded knots, and then of its end slope. */
    private Stream<SparseRow> conditions(Chain chain, BitSet knots) {
        return Stream.concat(
                knots(guarded, chain).stream().filter(chain::isInner).mapToObj(knot -> chain.condition(knots, knot)),
                chain.hasEndSlope() ? Stream.of(chain.endSlope(knots)) : Stream.empty());
    }

    private Minimum minimum(Map<Integer, BitSet> knots) {
        Point point = expansion.point();
        WorkingModel model = expansion.model();
        double[] base = point.beta().clone();
        List<Restriction> rows = new ArrayList<>(general);
        BitSet kept = (BitSet) named.clone();
        for (Chain chain : chains) {
            chain.putOnFace(knots(knots, chain), base);
            conditions(chain, knots(knots, chain)).forEach(row -> {
                rows.add(Restriction.nonNegative(
                        row,
                        chain.conditions().get(chain.conditions().size() - 1).text()));
                Arrays.stream(row.index()).forEach(kept::set);
            });
        }
        double[] onto = Vectors.minus(base, point.beta());
        double[] score =
                Vectors.largest(onto) == 0 ? descent.score() : Vectors.minus(descent.score(), model.times(onto));
        PenalisedModel system = expansion.reduced(
                knots, kept, new Point(base, point.roughness()), new Descent(score, descent.penalties()));
        Projection projection =
                new Projection(Structure.DENSE, rows, new Slack(guess, slack.above(), slack.below(), Map.of()));
        Step dense = projection.step(system, strengths, system.descent(Vectors.scaled(descent.penalties(), strengths)));
        guess = dense.after().multipliers();
        singular |= projection.wasSingular();
        Point change = new Point(
                Vectors.step(onto, 1, dense.change().beta()), dense.change().roughness());
        if (chains.isEmpty()) {
            return new Minimum(knots, change, base, score, 0, 0, dense);
        }
        Value value = value(change);
        return new Minimum(
                knots,
                change,
                Vectors.step(base, 1, dense.change().beta()),
                value.gradient,
                value.objective,
                value.rounding,
                dense);
    }

    private Value value(Point change) {
        WorkingModel model = expansion.model();
        double[] gradient = Vectors.minus(descent.score(), model.times(change.beta()));
        double linear = Vectors.dot(change.beta(), descent.score());
        double rest = Vectors.dot(change.beta(), gradient);
        Point end = change.plus(descent.penalties(), expansion.point());
        double objective = end.penalty(strengths) + expansion.groups().penalty(end.beta());
        double size = objective + Math.abs(linear) + Math.abs(rest);
        for (Edges.HeavyRow heavy : model.edges().heavy()) {
            double move = heavy.row().dot(change.beta());
            objective += move * (heavy.weight() * move - 2 * heavy.score());
        }
        return new Value(gradient, objective - linear - rest, ROUNDING * size);
    }

    /** Returns minus half the gradient of the Lagrangian, with the dense problem's multipliers. */
    private double[] lagrangianGradient(Minimum at) {
        double[] gradient = at.gradient.clone();
        double[] multipliers = at.dense.after().multipliers();
        int row = general.size();
        for (Chain chain : chains) {
            // A condition's multiplier belongs to its row on neighbouring values, which is the same on the face.
            BitSet all = new BitSet();
            all.set(0, chain.size());
            for (SparseRow local : conditions(chain, all).toList()) {
                local.addTo(gradient, multipliers[row++]);
            }
            // Whatever is left at a named or a fixed column is balanced by a general multiplier.
            named.stream().forEach(column -> gradient[column] = 0);
            gradient[chain.first()] = expansion.isFree(chain.first()) ? gradient[chain.first()] : 0;
        }
        return gradient;
    }

    private Step finished(Minimum best) {
        Map<Integer, Slack.Face> faces = new HashMap<>();
        int row = general.size();
        for (Chain chain : chains) {
            BitSet knots = (BitSet) knots(best.knots, chain).clone();
            for (int knot :
                    knots(guarded, chain).stream().filter(chain::isInner).toArray()) {
                knots.set(knot, !best.dense.after().holds(row++));
            }
            faces.put(
                    chain.term(),
                    new Slack.Face(
                            knots, chain.hasEndSlope() && best.dense.after().holds(row++)));
        }
        Point change = best.change;
        double gain = Vectors.dot(
                change.beta(),
                Vectors.step(
                        descent.score(),
                        -descent.penalties(),
                        expansion.groups().pull(expansion.point().beta())));
        for (int a = 0; a < strengths.length; a++) {
            gain -= descent.penalties()
                    * strengths[a]
                    * Vectors.dot(expansion.point().roughness()[a], change.roughness()[a]);
        }
        for (Edges.HeavyRow heavy : expansion.model().edges().heavy()) {
            gain += heavy.score() * heavy.row().dot(change.beta());
        }
        Slack before = best.dense.before().first(general.size(), faces);
        return new Step(
                change, gain, best.dense.repair(), before, best.dense.after().first(general.size(), faces));
    }
}
