package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermContext;

/**
 * Which terms of a model are <em>wide</em>: random, or unpenalised with many columns of which each row reaches one.
 * Their part of X'WX is kept sparse and eliminated first, and only the other, <em>narrow</em> columns form a dense
 * matrix.
 *
 * @param wide the wide terms
 * @param chains those of them that have a shape
 */
public record Structure(BitSet wide, List<Chain> chains) {
    /** Every term is narrow. */
    public static final Structure DENSE = new Structure(new BitSet(), List.of());

    /** Up to this many columns a dense factorisation takes milliseconds. */
    public static final int DENSE_UP_TO = 600;

    /** In a larger model, a term is wide if it has over this share of that number. */
    private static final double WIDE = 1.0 / 6;

    /** Finds the wide terms, and refuses a model whose dense part is too large. */
    static Structure of(
            ModelSpec spec, List<BuiltTerm> terms, Predictor predictor, IntFunction<List<Restriction>> shapes) {
        String obstacle = spec.dependence().covariance() != null
                ? "a given covariance"
                : spec.robustness().sandwich()
                        ? "robust or clustered errors"
                        : spec.law().isPartial() ? "the " + spec.law().name() + " family" : "";
        BitSet wide = new BitSet();
        List<Chain> chains = new ArrayList<>();
        predictor.randomEffects().keySet().forEach(wide::set);
        int fixed = predictor.size()
                - wide.stream().map(t -> terms.get(t).basis().size()).sum();
        double narrow = obstacle.isEmpty() ? fixed : predictor.size();
        for (int t = wide.nextClearBit(0);
                t < terms.size() && obstacle.isEmpty() && fixed > spec.denseUpTo();
                t = wide.nextClearBit(t + 1)) {
            BuiltTerm term = terms.get(t);
            Shape shape = term.spec().curveShape();
            if (term.basis().size() > Math.max(1, WIDE * spec.denseUpTo())) {
                if (term.spec().isUnsmoothed()
                        && shape != null
                        && term.spec().shapedStretch().isEmpty()
                        && term.basis() instanceof CurveBasis curve) {
                    chains.add(new Chain(t, predictor.first(t), curve.space().breaks(), shape, shapes.apply(t)));
                    wide.set(t);
                } else if (term.basis() instanceof ProductBasis
                        && term.restrictions().isEmpty()) {
                    wide.set(t);
                }
            }
            narrow -= wide.get(t) ? term.basis().size() : 0;
        }
        checkDense(
                !obstacle.isEmpty()
                        ? "a model with " + obstacle
                        : wide.isEmpty() ? "the model" : "beside its large factors, the model",
                narrow,
                "use fewer or smaller terms");
        return wide.isEmpty() ? DENSE : new Structure(wide, List.copyOf(chains));
    }

    /** Refuses a dense matrix that is too large. */
    public static void checkDense(String what, double size, String wayRound) {
        TermContext.checkSize(what, size, TermContext.MOST_COEFFICIENTS, wayRound);
        Heap.require("a model with " + (long) size + " coefficients", 12 * size * size, wayRound);
    }

    /** Says whether no term is wide. */
    public boolean isDense() {
        return wide.isEmpty();
    }

    /** Returns a term's chain, if it has one. */
    public Optional<Chain> chain(int term) {
        return chains.stream().filter(chain -> chain.term() == term).findFirst();
    }

    /** Some constraints, as whole shapes of chains and the general rest. */
    public record Split(List<Restriction> general, List<Chain> shaped) {}

    /** Finds the chains whose own list of conditions stands, as a run, among some constraints. */
    public Split split(List<Restriction> restrictions) {
        List<Restriction> general = new ArrayList<>();
        List<Chain> shaped = new ArrayList<>();
        for (int i = 0; i < restrictions.size(); ) {
            int from = i;
            Optional<Chain> found = chains.stream()
                    .filter(chain -> chain.standsAt(restrictions, from))
                    .findFirst();
            if (found.isPresent()) {
                shaped.add(found.get());
                i += found.get().conditions().size();
            } else {
                general.add(restrictions.get(i++));
            }
        }
        return new Split(general, shaped);
    }
}
