package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.likelihood.Integrated;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Fitting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.ErrorSearch;
import org.shapefit.glm.internal.variance.Smoothing;

/** One fit, which its law drives through as many stages of {@link Irls} as it needs. */
public final class Fitter implements Fitting {
    /** Another start's minimum replaces the first only if it is lower by this share, which rounding cannot be. */
    private static final double LOWER = 1e-9;

    /** A rough fit ends with a step that gains less than this many dispersions, as a tenth of a standard error does. */
    private static final double ROUGH = 0.01;

    /** Beyond this many rows, a few of them cannot outweigh the rest, and more starts would only cost time. */
    private static final int FEW_ROWS = 5000;

    private final Problem problem;
    private final Likelihood likelihood;
    private final List<Restriction> restrictions;
    private final FreeSpace space;
    private final Smoothing smoothing;
    private final Function<Law, Start.Found> starter;
    /** The integrated likelihood that a refit starts from, and any other prior that it is to have. */
    private @Nullable Marginal near;

    private @Nullable GroupPrior held;
    private @Nullable ExtraPenalty extra;
    private double enough;
    private @Nullable Irls irls;
    private Estimate.@Nullable Information kept;

    private Fitter(
            Problem problem,
            List<Restriction> restrictions,
            double[] lambdas,
            GroupPrior groups,
            BiFunction<Starter, Law, Start.Found> start) {
        this.problem = problem;
        likelihood = problem.likelihood();
        this.restrictions = restrictions;
        space = problem.under(restrictions);
        smoothing = new Smoothing(problem, restrictions, lambdas, groups);
        starter = law -> start.apply(new Starter(problem, restrictions, space, smoothing), law);
        extra = problem.shrinkage().kind() == Shrinkage.Kind.FIRTH ? new Jeffreys(problem) : null;
    }

    /**
     * Fits the coefficients, the λ that are NaN, the groups' prior and any parameters of the errors, with the others
     * chosen afresh for each.
     */
    public static Estimate fit(Problem problem, List<Restriction> restrictions, double[] lambdas, GroupPrior groups) {
        Estimate first = mode(problem, restrictions, lambdas, groups.opened(true));
        ErrorStructure errors = problem.likelihood().errors();
        if (errors.parameters().isEmpty()) {
            return first;
        }
        // The total weight changes with the errors, and a λ that the user did not give is to keep its strength.
        Function<Problem, double[]> held = other -> Vectors.of(
                lambdas.length,
                a -> problem.penalties().get(a).isAutomatic()
                        ? lambdas[a]
                                * problem.likelihood().base().totalWeight()
                                / other.likelihood().base().totalWeight()
                        : lambdas[a]);
        ErrorSearch.Best found = ErrorSearch.of(errors, first.groups(), (parameters, prior) -> {
            Progress.begin("estimating the errors' correlation");
            Problem other = problem.withErrors(parameters);
            return new Smoothing(other, restrictions, held.apply(other), prior)
                    .least(first.expandedIn(other), first.law());
        });
        Problem best = problem.withErrors(found.parameters());
        return mode(best, restrictions, held.apply(best), found.groups());
    }

    /** Fits the same model with its penalties at other strengths, and the groups' prior as it is. */
    public static Estimate withStrengths(Estimate estimate, double[] strengths) {
        Estimate.Smoothness before = estimate.smoothness();
        double[] lambdas =
                Vectors.of(strengths.length, a -> before.lambdas()[a] * (strengths[a] / before.strengths()[a]));
        return mode(
                        estimate.problem(),
                        estimate.bounds().restrictions(),
                        lambdas,
                        estimate.groups().opened(false))
                .expected();
    }

    /**
     * Fits with the errors' parameters as they are, and the prior too unless it is open or integrated over. It needs no
     * starting values. An integrated likelihood that is not maximised from the opening fit starts again from that of
     * penalised quasi-likelihood.
     */
    public static Estimate mode(Problem problem, List<Restriction> restrictions, double[] lambdas, GroupPrior groups) {
        Law given = problem.likelihood().law();
        Estimate estimate = IntegratedFit.orElse(
                problem,
                () -> new Fitter(
                                problem,
                                restrictions,
                                lambdas,
                                groups,
                                (own, law) -> own.fromOpening(law, Start.Kind.OPENING))
                        .run(given, Law::fit),
                () -> {
                    Estimate rough = mode(problem.withoutIntegral(), restrictions, lambdas, groups.opened(true));
                    return new Fitter(
                                    problem, restrictions, lambdas, rough.groups(), (own, law) -> own.from(rough, law))
                            .run(given, Law::fit);
                });
        boolean doubtful = !estimate.law().isConvex()
                || (estimate.separated()
                        && problem.likelihood().count() <= FEW_ROWS
                        && estimate.marginal().isEmpty());
        return doubtful ? bestOfOtherStarts(estimate, restrictions) : estimate;
    }

    /**
     * Fits the same rows under other constraints, keeping another fit's law and smoothing, and starting from it. An
     * integrated likelihood is maximised over its variances again.
     */
    public static Estimate refit(Estimate near, List<Restriction> restrictions) {
        return refit(near, restrictions, null);
    }

    /** Does the same for an integrated likelihood, under a prior that holds some of its parameters. */
    public static Estimate refit(Estimate near, List<Restriction> restrictions, @Nullable GroupPrior prior) {
        Fitter fitter = new Fitter(
                near.problem(),
                restrictions,
                near.smoothness().lambdas(),
                near.groups(),
                (own, law) -> own.from(near, law));
        fitter.near = near.marginal().orElse(null);
        fitter.held = prior;
        return fitter.run(near.law(), Law::refit);
    }

    /**
     * Fits only as exactly as a comparison of models needs, and from one start.
     *
     * @param near a fit of the same terms to other rows, or null
     */
    public static Estimate rough(
            Problem problem,
            List<Restriction> restrictions,
            double[] lambdas,
            GroupPrior groups,
            @Nullable Estimate near) {
        if (problem.randomEffects() > 0) {
            return IntegratedFit.orWithoutIntegral(problem, own -> mode(own, restrictions, lambdas, groups));
        }
        Fitter fitter = new Fitter(
                problem,
                restrictions,
                lambdas,
                groups,
                (own, law) -> near == null || law.isLoss() || law.isBounded()
                        ? own.fromOpening(law, Start.Kind.OPENING)
                        : own.from(near, law));
        fitter.enough = ROUGH;
        return fitter.run(problem.likelihood().law(), Law::fit);
    }

    /** Fits a model without random effects at given λ and with any extra penalty, from any fit of the same problem. */
    static Estimate at(
            Problem problem,
            List<Restriction> restrictions,
            double[] lambdas,
            @Nullable Estimate near,
            @Nullable ExtraPenalty extra) {
        Fitter fitter = new Fitter(
                problem,
                restrictions,
                lambdas,
                problem.groups(),
                (own, law) -> near == null ? own.fromOpening(law, Start.Kind.OPENING) : own.from(near, law));
        fitter.extra = extra;
        return fitter.run(problem.likelihood().law(), Law::fit);
    }

    /** Lets a law drive the fit, unless the random effects are integrated out, which estimates its parameters too. */
    private Estimate run(Law law, BiConsumer<Law, Fitting> driver) {
        Integrated integrated = likelihood.integrated().orElse(null);
        if (integrated == null) {
            driver.accept(law, this);
            return estimate();
        }
        Law first = near == null ? integrated.firstLaw() : law;
        Start.Found start = starter.apply(first);
        WorkingModel model;
        if (near == null) {
            GroupPrior prior = smoothing.groups(start.model()).awayFromZero();
            Smoothing fixed = new Smoothing(problem, restrictions, smoothing.lambdas(), prior);
            start = new Irls(space, restrictions, fixed, null, first, start).roughly();
            model = integrated.start(start.point().beta(), start.model(), prior);
        } else {
            model = integrated.restart(start.point().beta(), near, held);
        }
        Irls steps = new Irls(
                space, restrictions, smoothing, null, first, new Start.Found(start.point(), model, start.slack()));
        IntegratedFit.converge(steps);
        return steps.estimate();
    }

    /**
     * Where the deviance is not convex a minimum may be local, and where rows are separated a fit may stop short. The
     * fit is also reached from the best straight lines, so that no spline is worse than they are. Against local minima
     * on few rows, where one end of the data can hold its own, the lines are sought from every kind of {@link Start}.
     * Integrals are dear, so the lines take the groups' prior as known, and only those that differ lead to one.
     */
    private static Estimate bestOfOtherStarts(Estimate first, List<Restriction> restrictions) {
        Problem problem = first.problem();
        double[] lambdas = first.smoothness().lambdas();
        List<Restriction> straight = Lists.concat(restrictions, problem.design().straightness());
        boolean curved = straight.size() > restrictions.size();
        Estimate best = first;
        Problem plain = first.marginal().isPresent() ? problem.withoutIntegral() : problem;
        List<Estimate> seen = new ArrayList<>(curved ? List.of() : List.of(first));
        boolean everyKind = !first.law().isConvex() && first.likelihood().count() <= FEW_ROWS;
        for (Start.Kind kind : everyKind ? List.of(Start.Kind.values()) : List.of(Start.Kind.OPENING)) {
            if (kind == Start.Kind.OPENING && !curved) {
                continue;
            }
            try {
                Estimate lines = lines(plain, first, straight, kind);
                if (seen.stream()
                        .allMatch(known ->
                                isLower(known.score(), lines.score()) || isLower(lines.score(), known.score()))) {
                    seen.add(lines);
                    Estimate other = new Fitter(
                                    problem, restrictions, lambdas, first.groups(), (own, law) -> own.from(lines, law))
                            .run(first.law(), Law::fit);
                    best = isLower(other.score(), best.score()) ? other.settledAs(first) : best;
                }
            } catch (SolverException noMinimum) {
                // The user's constraints may rule out straight lines, and a far start may lead nowhere. The first fit
                // stands.
                Parallel.checkInterrupt();
            }
        }
        return best;
    }

    private static Estimate lines(Problem problem, Estimate first, List<Restriction> straight, Start.Kind kind) {
        double[] lambdas = first.smoothness().lambdas();
        Start.Found start = new Fitter(
                        problem, straight, lambdas, first.groups(), (own, law) -> own.fromOpening(law, kind))
                .starter.apply(first.law());
        Estimate pinned = new Fitter(
                        problem, Lists.concat(straight, start.pins()), lambdas, first.groups(), (own, law) -> start)
                .run(first.law(), Law::refit);
        return start.pins().isEmpty() ? pinned : refit(pinned, straight);
    }

    private static boolean isLower(double value, double other) {
        return value < other - LOWER * Math.abs(other);
    }

    private Irls started(Law law) {
        if (irls == null) {
            irls = new Irls(space, restrictions, smoothing, extra, law, starter.apply(law));
            irls.settleFor(enough);
        }
        return irls;
    }

    private Estimate estimate() {
        Estimate estimate = Objects.requireNonNull(irls).estimate();
        return kept == null ? estimate : estimate.with(estimate.smoothness(), kept);
    }

    @Override
    public void converge(Law law) {
        started(law).converge(law);
    }

    @Override
    public void approach(Law law, double gain) {
        started(law).approach(law, gain);
    }

    @Override
    public void keepInformation() {
        kept = estimate().information();
        smoothing.freeze();
    }

    @Override
    public double mean(OfFit function) {
        return likelihood.mean(Objects.requireNonNull(irls).control().beta(), function);
    }

    @Override
    public double residualShare() {
        return Math.max(1, likelihood.count() - Vectors.sum(estimate().degreesOfFreedom())) / likelihood.count();
    }

    @Override
    public double spread() {
        return likelihood.base().spread();
    }

    @Override
    public double rounding() {
        return likelihood.base().rounding();
    }

    @Override
    public boolean setAside(Law sharp, double reach) {
        return Objects.requireNonNull(irls).control().setAside(sharp, reach);
    }

    @Override
    public boolean takeBack() {
        return Objects.requireNonNull(irls).control().takeBack();
    }
}
