package org.shapefit.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.internal.testing.Rivals;

/**
 * Weighs hypotheses with inequalities by the generalised order-restricted information criterion. One hypothesis is
 * weighed against its complement (Vanbrabant, Van Loey and Kuiper, 2020). Several are weighed against each other and
 * against no restriction, which guards against all being poor. That rival comes last. Immutable.
 *
 * <pre>{@code
 * double support = Goric.of(fit, List.of(Constraint.parse("0 <= group[B] <= group[C]"))).weights()[0];
 * }</pre>
 *
 * <p>As in a test, penalised terms give way to an unpenalised basis, and the model's own inequalities are freed. The
 * factories throw {@link IllegalArgumentException} if there is no hypothesis, or one names something that the model
 * lacks.
 */
public final class Goric {
    private final Rivals rivals;

    private Goric(Rivals rivals) {
        this.rivals = rivals;
    }

    /**
     * Weighs hypotheses about a fit, which should not already impose them, by its likelihood.
     *
     * @throws IllegalArgumentException if the fit has no likelihood, or has robust errors, random effects or serial
     *     errors
     */
    public static Goric of(GlmFit fit, List<Constraint> hypotheses) {
        return new Goric(Rivals.byLikelihood(Access.get().view(fit), hypotheses));
    }

    /**
     * Weighs them by the normal law of the estimate alone: GORICA (Altinisik and others, 2021). It serves any fit with
     * standard errors.
     */
    public static Goric approximate(GlmFit fit, List<Constraint> hypotheses) {
        return new Goric(Rivals.byErrors(Access.get().view(fit), hypotheses));
    }

    /**
     * Weighs hypotheses about any normal estimate by GORICA.
     *
     * @throws IllegalArgumentException unless the covariance is positive definite and of the estimate's size
     */
    public static Goric approximate(double[] estimate, double[][] covariance, List<Constraints> hypotheses) {
        return new Goric(Rivals.ofEstimate(estimate, covariance, hypotheses));
    }

    /** Returns the hypotheses in words. */
    public List<String> hypotheses() {
        return rivals.names();
    }

    /** Returns each one's penalty: the number of parameters that it leaves free on average. */
    public double[] penalties() {
        return rivals.penalties().clone();
    }

    /** Returns each one's score, −2 log L plus twice its penalty. Lower is better. */
    public double[] scores() {
        return Vectors.step(rivals.misfits(), 2, rivals.penalties());
    }

    /** Returns each one's share of the evidence: exp(−score/2), scaled to sum to 1. */
    public double[] weights() {
        return ModelComparison.weights(scores());
    }

    /** Returns the hypotheses as a table. The layout may change. */
    @Override
    public String toString() {
        double[] scores = scores();
        double[] weights = weights();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Hypothesis", "Penalty", "Score", "Weight")));
        for (int k = 0; k < scores.length; k++) {
            table.add(List.of(
                    rivals.names().get(k),
                    String.format(Locale.ROOT, "%.3f", rivals.penalties()[k]),
                    String.format(Locale.ROOT, "%.2f", scores[k]),
                    String.format(Locale.ROOT, "%.3f", weights[k])));
        }
        return Spelling.columns(table);
    }
}
