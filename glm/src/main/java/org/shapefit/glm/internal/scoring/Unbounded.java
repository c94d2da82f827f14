package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The part of the coefficients that separated data leave infinite. The likelihood does not fall as β moves along it, so
 * it is 0 in every row whose linear predictor the data determine. Without it, the other rows would score about as an
 * average row does.
 *
 * @param direction on the basis columns; empty if the likelihood has a finite maximum
 * @param centres its mean in each term over the rows that the data determine
 */
public record Unbounded(double[] direction, double[] centres) implements Serializable {
    /** Every coefficient is finite. */
    public static final Unbounded NONE = new Unbounded(new double[0], new double[0]);

    /** A row's part is rounding if it is below this share of the most that a fitted row can have. */
    private static final double ROUNDING = 1e-7;

    /** Says whether every coefficient is finite. */
    public boolean isEmpty() {
        return direction.length == 0;
    }

    /** Returns the size below which a row's part counts as 0. */
    public double tolerance(Predictor predictor) {
        return isEmpty() ? 0 : ROUNDING * predictor.bound(direction);
    }

    /** Says whether a term has any of it. */
    boolean reaches(Predictor predictor, int term) {
        return !isEmpty() && Vectors.largest(predictor.part(term, direction)) > 0;
    }

    /** Returns one term's fields in a model file, or null if it has none of the direction. */
    public @Nullable Fields save(Predictor predictor, int term) {
        return reaches(predictor, term)
                ? new Fields().put("beta", predictor.part(term, direction)).put("mean", centres[term])
                : null;
    }

    /** Reads what {@link #save} wrote under the key {@code unbounded} of each term. */
    public static Unbounded read(List<Tree> terms, Predictor predictor) {
        double[] direction = new double[predictor.size()];
        double[] centres = new double[terms.size()];
        for (int t = 0; t < terms.size(); t++) {
            if (terms.get(t).has("unbounded")) {
                Tree own = terms.get(t).get("unbounded");
                int size = predictor.bases().get(t).size();
                System.arraycopy(own.get("beta").numbers(size), 0, direction, predictor.first(t), size);
                centres[t] = own.get("mean").number();
            }
        }
        return Vectors.largest(direction) > 0 ? new Unbounded(direction, centres) : NONE;
    }
}
