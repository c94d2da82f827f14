package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.FillPattern;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.groups.GroupCovariance;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/** The storage of a model with wide terms, whose part of X'WX is kept sparse and eliminated first. */
final class WideStorage implements Storage {
    /**
     * Beyond this many, crossed effects cost less as a block of their own than in the core, which each trial of λ
     * factors.
     */
    private static final int MOST_CROSSED = 150;

    /** For errors up to this many stay in the core, since only there are their covariances kept for bands. */
    private static final int MOST_CROSSED_FOR_ERRORS = 1000;

    /** A fit holds about this many doubles for each wide column: its name, its label and its place in many vectors. */
    private static final int FOR_A_COLUMN = 50;

    /** It holds this many for each entry of a sparse matrix: a value and an index. */
    private static final double FOR_AN_ENTRY = 1.5;

    /** With fewer variables than this, counting their entries first would cost more than it could save. */
    private static final int FEW_VARIABLES = 10_000;

    private final Design design;
    private final FillPattern.Memory patterns;
    private final Map<Integer, BitSet> fewestKnots;

    /** Least squares has one X'WX for its choice of λ, its step and its covariance, so the last elimination is kept. */
    private final AtomicReference<@Nullable Eliminated> last = new AtomicReference<>();

    /**
     * What decides the variables and their matrix.
     *
     * @param free the wide columns that may move
     */
    private record Key(CrossProducts products, Coordinates coordinates, BitSet free, Map<Integer, BitSet> knots) {}

    /**
     * An elimination, with all that it depends on.
     *
     * @param gram X'WX on the variables, which is kept only if they can serve under another prior
     * @param prior for each variable, its precision under the groups' prior
     */
    private record Eliminated(
            Key key,
            GroupPrior groups,
            BitSet kept,
            Variables variables,
            @Nullable Compressed gram,
            double[] prior,
            Elimination elimination) {}

    WideStorage(Design design, long count, FillPattern.Memory patterns) {
        this.patterns = patterns;
        this.design = design;
        fewestKnots = design.structure().chains().stream()
                .filter(chain -> Chain.needsShape(chain.size(), count))
                .collect(Collectors.toMap(Chain::term, Chain::fewestKnots));
    }

    @Override
    public CrossProducts.Kind products() {
        int size = design.predictor().size();
        BitSet wide = design.wideColumns();
        int[] narrow = Vectors.which(size, column -> !wide.get(column));
        return () -> new SparseProducts(size, narrow);
    }

    @Override
    public Aliasing aliasing(List<Parameter> narrow, BitSet wide, WorkingModel opening) {
        checkHeap(opening, opening.products().sparse().entries());
        return Aliasing.of(Variables.of(narrow, design, wide, fewestKnots, Map.of()), narrow.size(), opening);
    }

    /**
     * Refuses a model whose later steps would run out of memory, as soon as its entries are counted. It holds X'WX on
     * the columns and on the variables, half of that again as multipliers, and under a prior a copy with that added.
     */
    private void checkHeap(WorkingModel model, double onVariables) {
        int columns = design.wideColumns().cardinality();
        double entries = model.products().sparse().entries()
                + (design.predictor().randomEffects().isEmpty() ? 1.5 : 2.5) * onVariables;
        Heap.require(
                "a model with " + columns + " levels beside these terms",
                (double) FOR_A_COLUMN * columns + FOR_AN_ENTRY * entries,
                "use fewer levels or smaller terms");
    }

    @Override
    public Map<Integer, BitSet> fewestKnots() {
        return fewestKnots;
    }

    /** A lone effect is its own variable, with a precision. Several are turned into variables of precision 1. */
    private Eliminated eliminated(Key key, GroupPrior groups, BitSet named, WorkingModel model, int mostCrossed) {
        // The old elimination is let go before a new one is made, since each may fill much of the heap.
        Eliminated like = last.getAndSet(null);
        like = like != null && like.key.equals(key) ? like : null;
        if (like == null
                || !like.groups.equals(groups)
                || !like.kept.equals(kept(key, like.variables, named))
                || Optional.ofNullable(like.elimination.block())
                        .filter(block -> block.variables().length <= mostCrossed)
                        .isPresent()) {
            Map<Integer, double[][]> turned = new HashMap<>();
            double[] precisions = new double[design.predictor().size()];
            for (int t = 0; t < groups.terms().size(); t++) {
                GroupCovariance own = groups.terms().get(t);
                double[][] root = groups.root(t);
                Arrays.fill(precisions, own.first(), own.end(), own.size() == 1 ? 1 / (root[0][0] * root[0][0]) : 1);
                turned.compute(own.term(), (term, none) -> own.size() == 1 ? null : root);
            }
            Compressed known = like == null ? null : like.gram;
            Variables variables = like != null && known != null
                    ? like.variables
                    : Variables.of(key.coordinates.asParameters(), design, key.free, key.knots, turned);
            if (known == null && variables.size() > FEW_VARIABLES) {
                checkHeap(model, variables.entries(model, key.coordinates.size()));
            }
            Compressed gram = known != null ? known : variables.gram(model);
            BitSet kept = kept(key, variables, named);
            double[] prior = Vectors.select(precisions, variables.columns());
            boolean random = !groups.terms().isEmpty();
            // The values of a curve that needs its shape are given no errors, so they need no pivots.
            Elimination elimination = variables.eliminate(
                    random ? gram.plusDiagonal(prior) : gram,
                    model,
                    kept,
                    Vectors.where(prior.length, v -> prior[v] > 0),
                    fewestKnots.size() == design.structure().wide().cardinality(),
                    new Elimination.Crossing(mostCrossed, patterns));
            like = new Eliminated(
                    key, groups, kept, variables, random && turned.isEmpty() ? gram : null, prior, elimination);
        }
        last.set(like);
        return like;
    }

    @Override
    public PenalisedModel system(
            Expansion at, Map<Integer, BitSet> knots, BitSet named, Point from, Descent descent, boolean forErrors) {
        Coordinates coordinates = at.coordinates();
        WorkingModel model = at.model();
        Eliminated eliminated = eliminated(
                new Key(model.products(), coordinates, at.space().wide(), knots),
                at.groups(),
                named,
                model,
                forErrors ? MOST_CROSSED_FOR_ERRORS : MOST_CROSSED);
        Elimination elimination = eliminated.elimination;
        Coordinates core = coordinates.with(Arrays.stream(elimination.core())
                .skip(coordinates.size())
                .mapToObj(eliminated.variables::parameter)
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
        double[] pull = at.groups().pull(from.beta());
        double[] score = Vectors.step(descent.score(), -descent.penalties(), pull);
        Reduction reduction = new Reduction(
                eliminated.variables,
                elimination,
                score,
                eliminated.prior,
                at.groups().penalty(from.beta()));
        double[][] ridge = at.space().ridge(core, model);
        return new PenalisedModel(core, from, model, gram, reduction.score(), ridge, reduction, singular);
    }

    /** Returns the variables of the core: the narrow ones, and any that move a column which a constraint names. */
    private static BitSet kept(Key key, Variables variables, BitSet named) {
        BitSet kept = new BitSet();
        kept.set(0, key.coordinates.size());
        named.stream()
                .forEach(column ->
                        Arrays.stream(variables.loadings().row(column).index()).forEach(kept::set));
        return kept;
    }
}
