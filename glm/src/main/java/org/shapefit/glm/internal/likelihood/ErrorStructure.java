package org.shapefit.glm.internal.likelihood;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Dependence;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * How the errors of different rows are correlated. Its parameters, if it has any, are estimated with the other
 * variances, and the degrees of freedom of every standard error allow for that.
 *
 * <p>This class itself is that of independent rows, or of a covariance that the user gave.
 */
public class ErrorStructure {
    private final @Nullable Whitener covariance;

    /** One parameter, on a scale on which its error is near normal, with the range in which it is sought. */
    public record Parameter(double value, double least, double most) {}

    ErrorStructure(@Nullable Whitener covariance) {
        this.covariance = covariance;
    }

    /** Returns the structure that a user asked for, with any correlation at 0. It needs local rows. */
    public static ErrorStructure of(Dependence asked, Rows rows, Outcome outcome) {
        if (asked.time() != null) {
            Frame frame = ((LocalRows) rows).frame();
            return new SerialErrors(
                    Series.of(frame, asked.time(), asked.asked().clusters()),
                    outcome.read(frame).weights(),
                    0);
        }
        return new ErrorStructure(
                asked.covariance() == null ? null : Cholesky.require("covariance", asked.covariance()));
    }

    /** Returns the errors' covariance, weights included and up to the dispersion, unless the rows are independent. */
    public Optional<Whitener> covariance() {
        return Optional.ofNullable(covariance);
    }

    /** Returns its parameters. */
    public List<Parameter> parameters() {
        return List.of();
    }

    /** Returns the structure at other values of them. */
    public ErrorStructure at(double[] parameters) {
        return this;
    }

    /** Returns its parameters as a summary shows them, by their headings. */
    public Map<String, Double> figures() {
        return Map.of();
    }

    /** Returns what a user should know of its fitted parameters, given the residuals. */
    public List<String> warnings(Supplier<double[]> residuals) {
        return List.of();
    }

    /** Returns X'V⁻¹X for correlated rows. */
    CrossProducts products(Frame rows, Predictor predictor, CrossProducts.Kind storage) {
        int size = predictor.size();
        SparseDesign all = predictor.design(rows);
        double[][] columns =
                Matrices.transpose(Matrices.of(rows.size(), i -> all.row(i).dense(size)));
        double[][] white = Matrices.of(size, j -> covariance().orElseThrow().forward(columns[j]));
        return new DenseProducts(Matrices.gram(Matrices.transpose(white)), new double[size], null);
    }
}
