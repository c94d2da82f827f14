package org.shapefit.glm.internal.system;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.DenseProducts;
import org.shapefit.glm.internal.likelihood.WorkingModel;

/** How X'WX is kept, and how it is brought down to the dense system that a step, a choice of λ or an error needs. */
interface Storage {
    /** Returns the storage that a design's structure asks for, given the number of observations. */
    static Storage of(Design design, long count) {
        return design.structure().isDense() ? new Whole(design.predictor().size()) : new WideStorage(design, count);
    }

    /** Returns the sums of a pass. */
    CrossProducts.Kind products();

    /** Finds which of some unpenalised narrow parameters and free wide columns depend on earlier ones. */
    Aliasing aliasing(List<Parameter> narrow, BitSet wide, WorkingModel opening);

    /** Returns, by term, the knots of a flat or straight curve for each chain that only its shape makes estimable. */
    Map<Integer, BitSet> fewestKnots();

    /** Does what {@link Expansion#reduced} says. */
    PenalisedModel system(
            Expansion at, Map<Integer, BitSet> knots, BitSet named, Point from, Descent descent, double[] strengths);

    /** One dense matrix, from which nothing is eliminated. */
    record Whole(int size) implements Storage, CrossProducts.Kind {
        @Override
        public CrossProducts get() {
            return new DenseProducts(size);
        }

        @Override
        public CrossProducts.Kind products() {
            return this;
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
                double[] strengths) {
            SparseRow[] directions = at.coordinates().directions();
            double[] score = Vectors.of(directions.length, j -> directions[j].dot(descent.score()));
            double[][] ridge = at.space().ridge(at.coordinates(), at.model());
            return new PenalisedModel(at.coordinates(), from, at.model(), at.wholeGram(), score, ridge, null, false);
        }
    }
}
