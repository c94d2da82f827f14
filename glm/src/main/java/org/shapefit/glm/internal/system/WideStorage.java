package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/** The storage of a model with wide terms, whose part of X'WX is kept sparse and eliminated first. */
final class WideStorage implements Storage {
    private final Design design;
    private final Map<Integer, BitSet> fewestKnots;

    /** Least squares has one X'WX for its choice of λ, its step and its covariance, so the last elimination is kept. */
    private final AtomicReference<@Nullable Eliminated> last = new AtomicReference<>();

    /**
     * What decides the variables and their matrix.
     *
     * @param free the wide columns that may move
     * @param named the columns whose variables stay in the core
     */
    private record Key(
            CrossProducts products, Coordinates coordinates, BitSet free, Map<Integer, BitSet> knots, BitSet named) {}

    /**
     * An elimination, with all that it depends on.
     *
     * @param gram X'WX on the variables, which is kept only if other variances may be tried on it
     * @param prior for each column, the strength of any wide penalty on it
     */
    private record Eliminated(
            Key key, Variables variables, @Nullable Compressed gram, double[] prior, Elimination elimination) {}

    WideStorage(Design design, long count) {
        this.design = design;
        fewestKnots = design.structure().chains().stream()
                .filter(chain -> Chain.needsShape(chain.size(), count))
                .collect(Collectors.toMap(Chain::term, Chain::fewestKnots));
    }

    @Override
    public CrossProducts.Kind products(int copies) {
        SparseProducts.Layout layout =
                SparseProducts.Layout.of(design.predictor(), design.structure().wide(), copies);
        return () -> new SparseProducts(layout);
    }

    @Override
    public Aliasing aliasing(List<Parameter> narrow, BitSet wide, WorkingModel opening) {
        return Aliasing.of(Variables.of(narrow, design, wide, fewestKnots), narrow.size(), opening);
    }

    @Override
    public Map<Integer, BitSet> fewestKnots() {
        return fewestKnots;
    }

    private Eliminated eliminated(Key key, double[] prior, WorkingModel model) {
        // The old elimination is let go before a new one is made, since each may fill much of the heap.
        Eliminated like = last.getAndSet(null);
        like = like != null && like.key.equals(key) ? like : null;
        if (like == null || !Arrays.equals(like.prior, prior)) {
            Variables variables = like != null
                    ? like.variables
                    : Variables.of(key.coordinates.asParameters(), design, key.free, key.knots);
            Compressed gram = like != null && like.gram != null ? like.gram : variables.gram(model);
            BitSet kept = new BitSet();
            kept.set(0, key.coordinates.size());
            key.named.stream()
                    .forEach(column -> Arrays.stream(
                                    variables.loadings().row(column).index())
                            .forEach(kept::set));
            boolean penalised = Vectors.largest(prior) > 0;
            // The values of a curve that needs its shape are given no errors, so they need no pivots.
            Elimination elimination = variables.eliminate(
                    penalised ? gram.plusDiagonal(Vectors.select(prior, variables.columns())) : gram,
                    model,
                    kept,
                    fewestKnots.size() == design.structure().wide().cardinality());
            like = new Eliminated(key, variables, penalised ? gram : null, prior, elimination);
        }
        last.set(like);
        return like;
    }

    @Override
    public PenalisedModel system(
            Expansion at, Map<Integer, BitSet> knots, BitSet named, Point from, Descent descent, double[] strengths) {
        double[] prior = new double[from.beta().length];
        double[][] narrow = from.roughness().clone();
        for (int a = 0; a < strengths.length; a++) {
            Penalty penalty = at.space().problem().penalties().get(a);
            if (penalty.wide()) {
                Arrays.fill(prior, penalty.first(), penalty.end(), strengths[a]);
                narrow[a] = new double[penalty.rank()];
            }
        }
        Coordinates coordinates = at.coordinates();
        WorkingModel model = at.model();
        Eliminated eliminated =
                eliminated(new Key(model.products(), coordinates, at.space().wide(), knots, named), prior, model);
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
        double[] pull = Vectors.product(prior, from.beta());
        double[] score = Vectors.step(descent.score(), -descent.penalties(), pull);
        Reduction reduction =
                new Reduction(eliminated.variables, elimination, score, prior, Vectors.dot(pull, from.beta()));
        Point point = new Point(from.beta(), narrow);
        double[][] ridge = at.space().ridge(core, model);
        return new PenalisedModel(core, point, model, gram, reduction.score(), ridge, reduction, singular);
    }
}
