package org.shapefit.glm.internal.system;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.FillPattern;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.DenseProducts;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/** How X'WX is kept, and how it is brought down to the dense system that a step, a choice of λ or an error needs. */
interface Storage {
    /** Returns the storage that a design's structure asks for, given the number of observations. */
    static Storage of(Design design, long count, FillPattern.Memory patterns) {
        return design.structure().isDense()
                ? new Whole(design.predictor().size())
                : new WideStorage(design, count, patterns);
    }

    /** Returns the sums of a pass. */
    CrossProducts.Kind products();

    /** Finds which of some unpenalised narrow parameters and free wide columns depend on earlier ones. */
    Aliasing aliasing(List<Parameter> narrow, BitSet wide, WorkingModel opening);

    /** Returns, by term, the knots of a flat or straight curve for each chain that only its shape makes estimable. */
    Map<Integer, BitSet> fewestKnots();

    /** Does what {@link Expansion#reduced} says, for a step or a choice, or else for errors. */
    PenalisedModel system(
            Expansion at, Map<Integer, BitSet> knots, BitSet named, Point from, Descent descent, boolean forErrors);

    /** One dense matrix, from which nothing is eliminated. */
    final class Whole implements Storage {
        private final int size;

        /** Steps, choices of λ and covariances often share one X'WX, so its last form in coordinates is kept. */
        private final AtomicReference<@Nullable Turned> last = new AtomicReference<>();

        private record Turned(CrossProducts products, Coordinates coordinates, double[][] gram) {}

        Whole(int size) {
            this.size = size;
        }

        private double[][] gram(Expansion at) {
            Turned known = last.get();
            if (known == null
                    || !known.products.equals(at.model().products())
                    || !known.coordinates.equals(at.coordinates())) {
                known = new Turned(
                        at.model().products(),
                        at.coordinates(),
                        SparseRow.sandwich(
                                at.coordinates().directions(), at.model().denseGram()));
                last.set(known);
            }
            return known.gram;
        }

        @Override
        public CrossProducts.Kind products() {
            int columns = size;
            return () -> new DenseProducts(columns);
        }

        @Override
        public Aliasing aliasing(List<Parameter> narrow, BitSet wide, WorkingModel opening) {
            return Aliasing.of(narrow, opening.denseGram());
        }

        @Override
        public Map<Integer, BitSet> fewestKnots() {
            return Map.of();
        }

        @Override
        public PenalisedModel system(
                Expansion at,
                Map<Integer, BitSet> knots,
                BitSet named,
                Point from,
                Descent descent,
                boolean forErrors) {
            SparseRow[] directions = at.coordinates().directions();
            double[] score = Vectors.of(directions.length, j -> directions[j].dot(descent.score()));
            double[][] ridge = at.space().ridge(at.coordinates(), at.model());
            return new PenalisedModel(at.coordinates(), from, at.model(), gram(at), score, ridge, null, false);
        }
    }
}
