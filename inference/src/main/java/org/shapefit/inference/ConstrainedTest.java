package org.shapefit.inference;

import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Objective;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.internal.access.TermTests;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.inference.internal.testing.ContrastTesting;
import org.shapefit.inference.internal.testing.Effort;
import org.shapefit.inference.internal.testing.GlmTesting;
import org.shapefit.inference.internal.testing.LikelihoodTesting;

/**
 * Likelihood ratio tests under inequalities, where the usual χ² laws are wrong. Immutable.
 *
 * <pre>{@code
 * TestReport report = ConstrainedTest.create().ofTerm(fit, "dose");
 * double trend = report.typeA().orElseThrow().pValue();
 * }</pre>
 *
 * <p>Type A asks whether there is an effect, or a bend, in the stated direction. Type B asks whether the data refute
 * the shape.
 *
 * <p>With D₀, D₁ and D₂ the deviances when every inequality is tight, under the hypothesis, and free: type A is (D₀ −
 * D₁)/D₀ for normal errors and otherwise (D₀ − D₁)/φ, and type B is (D₁ − D₂)/φ, with the dispersion φ known or from
 * the free fit. A hypothesis of equalities alone gets F, or χ² if φ is known. Under robust or clustered errors, squared
 * distances in the sandwich covariance take the deviances' place. Type B for a smooth curve is its distance from the
 * whole cone of curves with the shape, as docs/tests.md explains. Every method throws {@link IllegalArgumentException}
 * for a hypothesis whose inequalities cannot all be tight at once.
 */
public final class ConstrainedTest {

    /** Each dose is a test of its own, and a designed study has far fewer. */
    private static final int MOST_DOSES = 50;

    private final Effort effort;

    static {
        TermTests.BRIDGE.give((test, fit, sample, term) -> new TestReport(
                fit.local().isPresent()
                        ? GlmTesting.ofTerm(fit, term, test.effort)
                        : GlmTesting.ofTerm(fit, sample, term, test.effort)));
    }

    private ConstrainedTest(int projections, int samples, Simulation simulation) {
        effort = new Effort(projections, samples, simulation);
    }

    /**
     * Returns the tests by the mixture laws, with 10⁵ projections where the weights have no formula, falling to 10⁴ for
     * many inequalities.
     */
    public static ConstrainedTest create() {
        return new ConstrainedTest(Projections.SUITABLE, 0, Simulation.DEFAULT);
    }

    /** Sets the number of projections for simulated weights, at least 1000. */
    public ConstrainedTest withProjections(int count) {
        return new ConstrainedTest(
                Checks.simulations("count", count, Projections.BATCH, Simulation.MOST_DRAWS),
                effort.samples(),
                effort.simulation());
    }

    /**
     * Takes a GLM's p-values from this many samples (at least 19) simulated under the null, at three fits each. Other
     * terms then keep their shapes. Without this, up to 999 are simulated for a quantile, expectile or Huber loss, for
     * few events, and for a negative binomial on few rows. Robust and clustered errors refuse it. Any other likelihood
     * takes it if it is {@link org.shapefit.core.em.Generative}.
     */
    public ConstrainedTest withSimulatedNull(int samples) {
        return new ConstrainedTest(
                effort.projections(),
                Checks.simulations("the number of samples", samples, 19, Simulation.MOST_FITS),
                effort.simulation());
    }

    /** Sets the seed. */
    public ConstrainedTest withSeed(long seed) {
        return new ConstrainedTest(
                effort.projections(), effort.samples(), effort.simulation().withSeed(seed));
    }

    /** Reports the progress of each simulation. */
    public ConstrainedTest withListener(ProgressListener listener) {
        return new ConstrainedTest(
                effort.projections(), effort.samples(), effort.simulation().withListener(listener));
    }

    /**
     * Tests a term's shape, or for a term with none that it has no effect. A random effect gets a type A test that its
     * variance is zero. For type A, penalised terms give way to an unpenalised basis, and other inequalities are freed;
     * the report's notes say so.
     *
     * @param term its label or column, as {@link GlmModel#term} takes it
     */
    public TestReport ofTerm(GlmFit fit, String term) {
        return new TestReport(GlmTesting.ofTerm(Access.get().view(fit), term, effort));
    }

    /**
     * Finds the minimum effective dose of an increasing or decreasing term, which is an ordered factor or has
     * {@code smooth=false}.
     *
     * @throws IllegalArgumentException for another kind of term, or one with over 50 doses
     */
    public MinimumDose minimumDose(GlmFit fit, String term) {
        FitView view = Access.get().view(fit);
        int index = view.model().find(term);
        List<String> doses = view.term(index).doses();
        Checks.require(
                doses.size() > 1 && doses.size() <= MOST_DOSES,
                "a minimum effective dose needs a term such as increasing(dose, smooth=false), or an ordered factor, with 2 to "
                        + MOST_DOSES + " doses");
        return new MinimumDose(
                doses, Lists.of(doses.size() - 1, k -> GlmTesting.ofFirstSteps(view, index, k + 1, effort)));
    }

    /**
     * Compares a term's groups with their control, which is its first level or a tree's root. The effects are estimated
     * without the shape, which gives only the side of the tests; a term with no direction gets two-sided ones. A smooth
     * curve is taken with an effect for each of its values.
     *
     * @param level that of the simultaneous limits, such as 0.95
     * @throws IllegalArgumentException unless the term has 2 to 50 groups and is in no interaction; for Williams's
     *     contrasts of a term that is neither increasing nor decreasing; and under a simulated null
     */
    public Contrasts contrasts(GlmFit fit, String term, Contrasts.Type type, double level) {
        double alpha = 1 - Checks.fraction("level", level);
        return new Contrasts(
                type,
                level,
                ContrastTesting.of(Access.get().view(fit), term, type == Contrasts.Type.WILLIAMS, alpha, effort));
    }

    /** Tests a hypothesis written as {@link Constraint#parse} takes it. */
    public TestReport of(GlmFit fit, String hypothesis) {
        return of(fit, Constraint.parse(hypothesis));
    }

    /**
     * Tests a hypothesis about a fit's coefficients or curves. Fit the model without it, since the fit's own equalities
     * stay in force, and under a simulated null so do its inequalities.
     */
    public TestReport of(GlmFit fit, Constraint hypothesis) {
        return new TestReport(GlmTesting.of(Access.get().view(fit), hypothesis, effort));
    }

    /** Tests a hypothesis about a normal estimate whose covariance is known, or is taken as known. */
    public TestReport of(double[] estimate, double[][] covariance, Constraints hypothesis) {
        return of(estimate, covariance, Double.POSITIVE_INFINITY, hypothesis);
    }

    /** Tests a hypothesis about a normal estimate whose scale was estimated on these degrees of freedom. */
    public TestReport of(double[] estimate, double[][] covariance, double degrees, Constraints hypothesis) {
        Checks.require(effort.samples() == 0, "a simulated null needs a GLM, or a likelihood that can draw data");
        return new TestReport(LikelihoodTesting.ofEstimate(estimate, covariance, degrees, hypothesis, effort));
    }

    /**
     * Tests a hypothesis about any log-likelihood, by restricted EM for a {@link MonotoneMap} and otherwise by Newton's
     * method. An equality on one of the model's {@link Objective#edges}, such as a zero variance, gets its mixture law.
     * The model's {@link org.shapefit.core.em.OwnConstraints} hold in every fit, and are not tested.
     *
     * <p>If the null hypothesis leaves a parameter unidentified, as equal means leave a mixture's weight, no such law
     * holds. The null is then simulated if the model is {@link org.shapefit.core.em.Generative}, and otherwise the
     * report warns.
     *
     * @throws SolverException if a fit does not converge
     */
    public TestReport of(Objective model, double[] start, Constraints hypothesis) {
        return new TestReport(LikelihoodTesting.ofModel(model, start, hypothesis, effort));
    }

    /**
     * Does the same for a hypothesis in text, as {@link Constraints#parse} takes it, on the model's
     * {@link org.shapefit.core.em.ParameterNames} or else on {@code theta[0]}, {@code theta[1]} and so on.
     */
    public TestReport of(Objective model, double[] start, String hypothesis) {
        return of(model, start, Constraints.parse(hypothesis, LikelihoodTesting.names(model, start)));
    }
}
