package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Integration;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Working;

/** Working models of a likelihood whose random effects are integrated out, in the form that the fitter takes. */
public final class Integrated {
    /**
     * A step leaves the variances at most this share of its own gain, so that its line search compares like with like.
     */
    private static final double LEFT = 0.01;

    private final Likelihood likelihood;
    private final Integration integration;

    /** What a working model's information is for. */
    private enum Use {
        STEP,
        DAMPED_STEP,
        ERRORS
    }

    Integrated(Likelihood likelihood, Integration integration) {
        this.likelihood = likelihood;
        this.integration = integration;
    }

    /** Returns the law as a fit starts with it. */
    public Law firstLaw() {
        return integration.firstLaw(likelihood.law());
    }

    /** Returns the first working model of a fit, given that of the effects as they are in β, and a rough prior. */
    public WorkingModel start(double[] beta, WorkingModel given, GroupPrior prior) {
        Law law = likelihood.law();
        double dispersion = law.hasKnownDispersion()
                ? 1
                : Math.max(
                        given.deviance / (double) likelihood.count(),
                        Vectors.EPSILON * given.pearson + Double.MIN_NORMAL);
        return model(integration.start(beta, law, prior, dispersion), beta, null, 0, Use.STEP);
    }

    /** Returns that of a fit that starts from another, under its prior or one that holds other parameters. */
    public WorkingModel restart(double[] beta, Marginal near, @Nullable GroupPrior prior) {
        Marginal held = prior == null ? near.held() : integration.under(near, prior);
        return model(
                integration
                        .at(held, beta, 0.01)
                        .orElseThrow(
                                () -> new SolverException("no starting values with a finite likelihood were found")),
                beta,
                null,
                0,
                Use.STEP);
    }

    /**
     * Returns the working model after a step from another. Their objectives differ as the likelihood does.
     *
     * @param damped whether the steps have been far too long, so that the next needs the weights of full damping
     */
    public WorkingModel after(WorkingModel before, double[] beta, double[] step, boolean damped, double hidden) {
        Marginal near = before.marginal().orElseThrow();
        Optional<Marginal> there =
                integration.at(near, beta, LEFT * Math.abs(Vectors.dot(step, before.times(step))) / near.scale() / 2);
        if (there.isEmpty()) {
            WorkingModel impossible = likelihood.at(beta, step, near.law(), Working.EXPECTED, hidden);
            impossible.objective = Double.POSITIVE_INFINITY;
            return impossible;
        }
        WorkingModel model = model(there.get(), beta, step, hidden, damped ? Use.DAMPED_STEP : Use.STEP);
        model.objective = before.objective
                + 2 * near.scale() * (near.logLikelihood() - there.get().logLikelihood());
        return model;
    }

    /**
     * Returns the model with enough nodes and settled variances, or nothing if it has them.
     *
     * @param slow whether the last steps were too slow to converge
     */
    public Optional<WorkingModel> refined(WorkingModel given, double[] beta, double hidden, boolean slow) {
        Marginal before = given.marginal().orElseThrow();
        Marginal after = integration.refined(slow ? integration.sharpened(before) : before, 0);
        if (!slow
                && Arrays.equals(after.coefficients(), before.coefficients())
                && after.accuracy().nodes() == before.accuracy().nodes()) {
            given.marginal = after;
            return Optional.empty();
        }
        return Optional.of(model(after, beta, null, hidden, Use.STEP));
    }

    /** Returns the model with the information that errors need. */
    public WorkingModel exact(WorkingModel given, double[] beta) {
        return model(given.marginal().orElseThrow(), beta, null, 0, Use.ERRORS);
    }

    /** Says whether that can be exact, as it can without a wide fixed term. */
    public boolean isNarrow() {
        return integration.isNarrow();
    }

    /** The model is that at β with its random effects at their modes. */
    private WorkingModel model(Marginal given, double[] beta, double @Nullable [] step, double hidden, Use use) {
        boolean exact = use == Use.ERRORS;
        boolean damped = use == Use.DAMPED_STEP;
        double[] modes = given.coefficients();
        WorkingModel atModes =
                likelihood.at(modes, step, given.law(), damped ? 1 : given.law().leastDamping(), hidden);
        atModes.edges.heavy().forEach(row -> atModes.products.addRow(row.row(), row.weight(), 0));
        atModes.edges.heavy().clear();
        Marginal marginal = exact || (given.accuracy().whole() && !damped)
                ? integration.exact(
                        given,
                        Vectors.map(
                                Vectors.select(atModes.diagonal(), given.columns()),
                                weight -> Math.min(likelihood.unit(), Math.sqrt(given.scale() / Math.abs(weight)))))
                : given;
        double[] score = marginal.prior().pull(modes);
        new SparseRow(marginal.columns(), marginal.score()).addTo(score, 1);
        Optional<double[][]> correction =
                isNarrow() && !damped ? marginal.correction(atModes.products.sparse(), exact) : Optional.empty();
        CrossProducts products = correction
                .map(block -> atModes.products.plus(marginal.columns(), block))
                .orElse(atModes.products);

        WorkingModel model = atModes.with(
                products, Vectors.minus(score, products.times(Vectors.minus(marginal.withModes(beta), modes))));
        model.marginal = marginal;
        model.exact = exact && correction.isPresent();
        model.objective = -2 * marginal.scale() * marginal.logLikelihood();
        model.rounding += marginal.scale()
                        * (marginal.accuracy().nodes() > 1 ? marginal.accuracy().error() : 0)
                        / 4
                + marginal.scale() * marginal.shortfall() / 4;
        return model;
    }
}
