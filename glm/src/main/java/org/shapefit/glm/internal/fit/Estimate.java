package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Point;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Where a fit ended.
 *
 * @param separation present if the likelihood was still rising towards infinite coefficients: the deviance of a row
 *     that rounding then hid from the steps
 * @param kept its posterior, once that has been asked for
 */
public record Estimate(
        Problem problem,
        Point point,
        Law law,
        Smoothness smoothness,
        Information information,
        Value value,
        Bounds bounds,
        OptionalDouble separation,
        AtomicReference<@Nullable Posterior> kept) {
    /** Fewer residual degrees of freedom than this are the rounding of none. */
    private static final double NO_DEGREES = 1e-6;

    Estimate(
            Problem problem,
            Point point,
            Law law,
            Smoothness smoothness,
            Information information,
            Value value,
            Bounds bounds,
            OptionalDouble separation) {
        this(problem, point, law, smoothness, information, value, bounds, separation, new AtomicReference<>());
    }

    /**
     * Each penalty's λ and strength.
     *
     * @param unsettled whether a limit on steps was reached in choosing them
     * @param groups the random effects' prior
     * @param dispersion of which that prior's covariances are multiples
     */
    public record Smoothness(
            double[] lambdas, double[] strengths, boolean unsettled, GroupPrior groups, double dispersion) {}

    /**
     * The working model that errors come from.
     *
     * @param scatter the dispersion times the residual degrees of freedom
     * @param expected whether its weights are the expected information
     */
    public record Information(WorkingModel model, double scatter, boolean expected) {}

    /** The deviance, and any {@link ExtraPenalty}. */
    public record Value(double deviance, double penalty) {}

    /** The constraints, with those that kept means in range; their slack; and those that are at a bound. */
    public record Bounds(List<Restriction> restrictions, Slack slack, BitSet binding) {
        /** Returns the rows of the equalities. */
        public List<SparseRow> equalities() {
            return Restriction.equalities(restrictions);
        }

        /** Returns the rows that hold the fit back, which define the face reached. */
        public List<SparseRow> face() {
            return IntStream.range(0, restrictions.size())
                    .filter(i -> slack.holds(i) || restrictions.get(i).isEquality())
                    .mapToObj(i -> restrictions.get(i).row())
                    .toList();
        }
    }

    /** Returns the likelihood. */
    public Likelihood likelihood() {
        return problem.likelihood();
    }

    /** Returns the deviance, without any penalty. */
    public double deviance() {
        return value.deviance;
    }

    /** Returns the basis coefficients. */
    public double[] beta() {
        return point.beta();
    }

    /** Says whether the likelihood has no finite maximum. */
    public boolean separated() {
        return separation.isPresent();
    }

    /** Returns the integrated likelihood, if the fit maximised one. */
    public Optional<Marginal> marginal() {
        return information.model.marginal();
    }

    /** Returns the random effects' prior. */
    public GroupPrior groups() {
        return smoothness.groups;
    }

    /**
     * Returns what the fit minimised: the deviance with the groups' prior, or its integrated form, plus the penalty.
     */
    public double objective() {
        return marginal()
                        .map(own -> -2 * own.scale() * own.logLikelihood())
                        .orElseGet(() -> deviance() + value.penalty + groups().penalty(beta()))
                + point.penalty(smoothness.strengths);
    }

    /** Returns the dispersion, given the residual degrees of freedom; NaN if the fit follows every row. */
    public double dispersion(double residualDegrees) {
        return law.hasKnownDispersion() || marginal().isPresent()
                ? smoothness.dispersion
                : residualDegrees > NO_DEGREES ? information.scatter / residualDegrees : Double.NaN;
    }

    /** Returns the law whose scores and weights give the errors. */
    public Law lawOfErrors() {
        return law.forErrors(
                function -> likelihood().mean(beta(), function), likelihood().count());
    }

    /** Returns what fits from different starts are compared by: the objective, and any own parameters' part in it. */
    public double score() {
        if (marginal().isPresent()) {
            return objective() / marginal().orElseThrow().scale();
        }
        return law.hasKnownDispersion() && law.ownParameters() > 0
                ? objective() - deviance() - 2 * law.logLikelihood(likelihood().responses(), deviance())
                : objective();
    }

    /** Returns it with other coefficients that give the same fit. */
    public Estimate at(double[] beta) {
        Point moved = new Point(beta, point.roughness());
        return new Estimate(problem, moved, law, smoothness, information, value, bounds, separation);
    }

    /** Returns it with the coefficients of another law, only for a model to be made of them. */
    public Estimate at(double[] beta, Law other) {
        Point moved = new Point(beta, point.roughness());
        return new Estimate(problem, moved, other, smoothness, information, value, bounds, separation);
    }

    /** Returns it with the word of another fit on whether λ settled. */
    Estimate settledAs(Estimate other) {
        return with(
                new Smoothness(
                        smoothness.lambdas,
                        smoothness.strengths,
                        other.smoothness.unsettled,
                        groups(),
                        smoothness.dispersion),
                information);
    }

    /** Returns it under another prior of the random effects, for its errors alone. */
    public Estimate under(GroupPrior other) {
        return with(
                new Smoothness(
                        smoothness.lambdas, smoothness.strengths, smoothness.unsettled, other, smoothness.dispersion),
                information);
    }

    Estimate with(Smoothness otherSmoothness, Information other) {
        return new Estimate(problem, point, law, otherSmoothness, other, value, bounds, separation);
    }

    /** Returns the estimate with the information that errors use: the expected, or that of an integrated likelihood. */
    public Estimate expected() {
        if (information.expected) {
            return this;
        }
        WorkingModel model = likelihood()
                .integrated()
                .map(own -> own.exact(information.model, beta()))
                .orElseGet(() -> likelihood().expected(beta(), law));
        return with(smoothness, new Information(model, information.scatter, true));
    }

    /** Returns the posterior with the equalities held. */
    public Posterior posterior() {
        return Objects.requireNonNull(
                kept.updateAndGet(known -> known != null ? known : posterior(information.model, bounds.equalities())));
    }

    /** Returns that of any working model of these rows, with some rows of β held. */
    public Posterior posterior(WorkingModel model, List<SparseRow> held) {
        return posterior(model, held, problem.fewestKnots().keySet());
    }

    /** Returns the posterior of a working model with the binding constraints held. */
    public Posterior onFace(WorkingModel model) {
        return posterior(model, bounds.face(), bounds.slack.faces().keySet());
    }

    /** Also holds some chains, by term, on the faces that they reached. */
    private Posterior posterior(WorkingModel model, List<SparseRow> given, Set<Integer> pooled) {
        List<SparseRow> held = new ArrayList<>(given);
        Map<Integer, BitSet> knots = knots(pooled, held);
        return new Posterior(
                problem.under(bounds.restrictions).at(point, model, groups()).forErrors(knots, held),
                smoothness.strengths,
                held);
    }

    /** Returns the working model at this point of the same rows, perhaps with other errors. */
    public Expansion expandedIn(Problem other) {
        WorkingModel model =
                other.equals(problem) ? information.model : other.likelihood().expected(beta(), law);
        return other.under(bounds.restrictions).at(point, model, groups());
    }

    /** Returns such a model's system, with the same chains held as for its errors. */
    public PenalisedModel system(Expansion expansion) {
        List<SparseRow> held = new ArrayList<>(bounds.equalities());
        return expansion.forErrors(knots(problem.fewestKnots().keySet(), held), held);
    }

    /** Returns the knots that some chains reached, and adds their flat ends to the rows held. */
    private Map<Integer, BitSet> knots(Set<Integer> pooled, List<SparseRow> held) {
        Map<Integer, BitSet> knots = new HashMap<>();
        for (Chain chain : problem.design().structure().chains()) {
            Slack.Face face = bounds.slack.faces().get(chain.term());
            if (face != null && pooled.contains(chain.term())) {
                knots.put(chain.term(), face.knots());
                if (face.flatEnd()) {
                    held.add(chain.endSlope(face.knots()));
                }
            }
        }
        return knots;
    }

    /** Returns each basis column's effective degrees of freedom, with the binding constraints held. */
    public double[] degreesOfFreedom() {
        Set<Integer> pooled = bounds.slack.faces().keySet();
        // An idle direction has no degree of freedom, but its vast variance would cost the others their digits. A
        // chain's face is not among the rows and may have settled it already, and then to hold it would take away a
        // real one.
        List<SparseRow> held =
                pooled.isEmpty() ? problem.aliasing().withLoose(bounds.face(), bounds.restrictions) : bounds.face();
        double[] degrees = posterior(information.model, held, pooled).degreesOfFreedom();
        degrees[0] = law.isPartial() ? 0 : degrees[0];
        if (problem.isHosted()) {
            degrees[0] = Math.min(1, Vectors.sum(predictor().part(design().host(), degrees)));
            degrees[predictor().first(design().host())] -= degrees[0];
        }
        return degrees;
    }

    /** Returns the terms as they were built. */
    public Design design() {
        return problem.design();
    }

    /** Returns their bases and the offsets. */
    public Predictor predictor() {
        return design().predictor();
    }
}
