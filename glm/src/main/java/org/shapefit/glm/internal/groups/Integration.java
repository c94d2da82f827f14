package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;

/** Integrates the random effects out of a likelihood, and maximises it over their variances. It keeps no state. */
public final class Integration {
    /** Quadrature takes up to this many effects in a group. More would need thousands of nodes. */
    private static final int MOST_EFFECTS = 3;

    /** With fewer nodes than this, the information of a large group loses all its digits in Louis's difference. */
    private static final int FEWEST_NODES = 5;

    /** The most nodes for each of one, two and three effects. */
    private static final int[] MOST_NODES = {120, 30, 13};

    /** There are enough nodes when more move no estimate by this many standard errors. */
    private static final double ENOUGH_SHIFT = 1e-3;

    /** Nor may they change the log-likelihood by this. */
    private static final double ENOUGH_ERROR = 1e-2;

    /** While rows times nodes are fewer than this, nodes cost so little that both limits are tightened. */
    private static final double CHEAP = 20_000;

    private static final double TIGHTENING = 1e-3;

    /** The gain in the log-likelihood that is left to the outer parameters at the end: a millionth of an error. */
    private static final double SETTLED = 1e-13;

    /** The gain that is left at the first point, which is far from the last. */
    private static final double ROUGH = 0.05;

    /** The rounding in the log-likelihood, as a share of it. */
    private static final double ROUNDING = 1e-13;

    /** The step of the differences that give Laplace's information, as a share of a large change or of an error. */
    private static final double STEP = 1e-4;

    /** That information serves until the outer parameters have moved by this share of a large change. */
    private static final double STALE = 0.02;

    private static final int MOST_STEPS = 60;
    private static final int MOST_CUTS = 8;
    private static final int MOST_IDLE = 6;

    private final GroupRows rows;
    private final Responses responses;
    private final @Nullable Laplace laplace;

    /** Whether the fixed columns are few enough for a dense information. */
    private final boolean narrow;

    /** Takes rows that are in memory. */
    public Integration(Design design, Responses responses, Outcome outcome) {
        this.responses = responses;
        rows = new GroupRows(
                design.predictor(),
                responses
                        .rows()
                        .inMemory("random effects in the " + outcome.law().name() + " family"),
                outcome);
        // An edge cuts the integrand off, which no polynomial rule can follow.
        laplace = rows.hasOneGrouping()
                        && rows.width() <= MOST_EFFECTS
                        && !outcome.law().isBounded()
                ? null
                : new Laplace(rows);
        narrow = design.structure().wide().cardinality() == rows.random.terms().size();
    }

    /** Says whether it finds the whole information, as it does without a wide fixed term. */
    public boolean isNarrow() {
        return narrow;
    }

    /** Returns a law with a moderate value for any overdispersion that it estimates. */
    public Law firstLaw(Law law) {
        return new Density(responses, law, 1).law();
    }

    /** Returns the first point of a fit, given a prior in multiples of a rough dispersion. */
    public Marginal start(double[] beta, Law law, GroupPrior prior, double dispersion) {
        double[] parameters = Vectors.scaled(Math.sqrt(dispersion), prior.parameters());
        Density density = new Density(responses, law, law.hasKnownDispersion() ? 1 : Math.log(dispersion));
        Setting setting = new Setting(new double[0], prior.at(parameters, 1), density)
                .at(Vectors.select(beta, rows.fixedColumns));
        return first(
                setting, beta, new Marginal.Accuracy(laplace == null ? FEWEST_NODES : 1, ROUGH, 0, false), Double.NaN);
    }

    /** Returns the point with the same coefficients under a prior that holds other parameters. */
    public Marginal under(Marginal near, GroupPrior prior) {
        GroupPrior absolute = prior.at(Vectors.scaled(Math.sqrt(near.dispersion()), prior.parameters()), 1);
        return first(
                new Setting(near.setting.beta(), absolute, near.setting.density()),
                near.coefficients(),
                near.accuracy,
                near.scale());
    }

    private Marginal first(Setting setting, double[] beta, Marginal.Accuracy accuracy, double scale) {
        Integral integral = informed(setting, integral(setting, accuracy.nodes(), effects(setting, beta)));
        if (!Double.isFinite(integral.loss())) {
            throw new SolverException("no starting values with a finite likelihood were found");
        }
        return refined(
                maximised(new Marginal(rows, setting, integral, accuracy, setting.outer(), scale), ROUGH), ROUGH);
    }

    /**
     * Returns the standardised effects that give some coefficients. A search for modes starts from the same η, and not
     * from the same standardised effects, which under another variance could put a mean far out or beyond an edge.
     */
    private double[] effects(Setting setting, double[] beta) {
        return Vectors.select(setting.prior().standardised(beta), rows.randomColumns);
    }

    /**
     * Returns the point at other coefficients, whose random effects are only a start; nothing if it is impossible.
     *
     * @param tolerance the gain in the log-likelihood that may be left to the outer parameters
     */
    public Optional<Marginal> at(Marginal near, double[] beta, double tolerance) {
        Setting same = near.setting.at(Vectors.select(beta, rows.fixedColumns));
        int count = near.informedAt.length;
        double[] change = Vectors.concat(new double[count], Vectors.minus(same.beta(), near.setting.beta()));
        double[] expected = Vectors.of(
                count, k -> near.integral.score()[k] - Vectors.dot(near.integral.information()[k], change));
        return moved(near, same.moved(near.outer().of(expected)), beta)
                .or(() -> moved(near, same, beta))
                .map(there -> maximised(there, tolerance));
    }

    private Integral integral(Setting setting, int nodes, double[] start) {
        return laplace == null ? Quadrature.of(rows, setting, nodes, narrow, start) : laplace.at(setting, start);
    }

    /** Gives Laplace's approximation the outer rows of its information. */
    private Integral informed(Setting setting, Integral integral) {
        if (laplace == null || !Double.isFinite(integral.loss())) {
            return integral;
        }
        double[] scales = setting.scales();
        double[][] information = Matrices.of(
                scales.length,
                k -> slope(
                        setting,
                        integral,
                        setting.moved(Vectors.scaled(STEP * scales[k], Vectors.unit(scales.length, k))),
                        STEP * scales[k]));
        return new Integral(integral.loss(), integral.score(), information, integral.modes());
    }

    private double[] slope(Setting setting, Integral here, Setting moved, double step) {
        Integral there = integral(moved, 1, effects(moved, rows.coefficients(setting, here.modes())));
        return Double.isFinite(there.loss())
                ? Vectors.scaled(1 / step, Vectors.minus(here.score(), there.score()))
                : new double[here.score().length];
    }

    private Optional<Marginal> moved(Marginal near, Setting setting, double[] beta) {
        Integral there = Vectors.largest(setting.prior().parameters())
                        > GroupPrior.LARGEST * Math.sqrt(setting.density().dispersion())
                ? Integral.IMPOSSIBLE
                : integral(setting, near.accuracy.nodes(), effects(setting, beta));
        if (!Double.isFinite(there.loss())) {
            return Optional.empty();
        }
        double[] outer = setting.outer();
        double[] scales = setting.scales();
        if (laplace == null
                || near.accuracy.whole()
                || IntStream.range(0, outer.length)
                        .anyMatch(k -> Math.abs(outer[k] - near.informedAt[k]) > STALE * scales[k])) {
            return Optional.of(near.with(setting, informed(setting, there), outer));
        }
        double[][] stale = Arrays.copyOf(near.integral.information(), outer.length);
        return Optional.of(
                near.with(setting, new Integral(there.loss(), there.score(), stale, there.modes()), near.informedAt));
    }

    /**
     * The score of a quadrature is not quite the slope of its value, so a step may lose as much as its error. The
     * search ends when steps neither gain more than that nor halve what is left to gain.
     */
    private Marginal maximised(Marginal start, double tolerance) {
        Marginal here = start;
        int idle = 0;
        for (int count = 0;
                count < MOST_STEPS && idle < MOST_IDLE && here.shortfall() > Math.max(SETTLED, tolerance);
                count++) {
            double loss = here.integral.loss();
            double error = rounding(here) + (laplace == null ? here.accuracy.error() : 0);
            double most = here.outer().isAtSaddle() ? loss : loss + error;
            double[] step = here.outer().of(here.integral.score());
            Optional<Marginal> there = Optional.empty();
            for (int cut = 0; cut < MOST_CUTS && there.isEmpty(); cut++) {
                there = moved(here, here.setting.moved(Vectors.scaled(Math.pow(3, -cut), step)), here.coefficients())
                        .filter(next -> next.integral.loss() <= most);
            }
            if (there.isEmpty()
                    || (here.shortfall() < Math.sqrt(SETTLED) && there.get().shortfall() >= here.shortfall())) {
                break;
            }
            idle += there.get().integral.loss() > loss - error && there.get().shortfall() > here.shortfall() / 2
                    ? 1
                    : 0;
            here = there.get();
        }
        return here;
    }

    /** Returns the point with enough nodes and with at most some gain left to its outer parameters. */
    public Marginal refined(Marginal given, double tolerance) {
        // Stale information could hide that a variance of zero has become a saddle.
        Marginal here = laplace == null || tolerance > 0
                ? given
                : given.with(given.setting, informed(given.setting, given.integral), given.setting.outer());
        while (laplace == null) {
            Marginal finer = finer(here).orElse(null);
            if (finer == null) {
                break;
            }
            Marginal.Accuracy found = finer.accuracy;
            boolean cheap = (double) responses.moments().count() * Math.pow(found.nodes(), rows.width()) < CHEAP;
            // A first point leaves room for the limits to be met at the last too.
            double share = cheap ? TIGHTENING : tolerance > 0 ? 0.25 : 1;
            if ((found.error() <= share * ENOUGH_ERROR && found.shift() <= share * ENOUGH_SHIFT) || !mayTake(found)) {
                here = here.with(new Marginal.Accuracy(here.accuracy.nodes(), found.error(), found.shift(), false));
                break;
            }
            here = finer;
        }
        return maximised(here, tolerance);
    }

    private boolean mayTake(Marginal.Accuracy accuracy) {
        return accuracy.nodes() <= MOST_NODES[rows.width() - 1];
    }

    /** Returns the point with a third more nodes, and with what they changed as its accuracy. */
    private Optional<Marginal> finer(Marginal here) {
        int more = here.accuracy.nodes() + Math.max(2, here.accuracy.nodes() / 3);
        return Optional.of(integral(here.setting, more, here.integral.modes()))
                .filter(finer -> Double.isFinite(finer.loss()))
                .map(finer -> here.with(here.setting, finer, here.informedAt)
                        .with(new Marginal.Accuracy(
                                more, Math.abs(finer.loss() - here.integral.loss()), shift(here, finer), false)));
    }

    /**
     * Returns the point from which steps that have been slow may go on: with the whole information if it had not, and
     * else with more nodes, since the score of too few is not the slope of their value.
     */
    public Marginal sharpened(Marginal here) {
        Marginal.Accuracy now = here.accuracy;
        return laplace != null
                ? here.with(new Marginal.Accuracy(1, now.error(), now.shift(), true))
                : finer(here)
                        .filter(finer -> mayTake(finer.accuracy) && finer.accuracy.error() > rounding(here))
                        .orElse(here);
    }

    /** Returns how far another integral's score would move any one parameter alone, in its standard errors. */
    private static double shift(Marginal here, Integral other) {
        double[] change = Vectors.minus(other.score(), here.integral.score());
        double[][] information = other.information();
        int outer = here.informedAt.length;
        double[] ofFixed = Vectors.of(
                information.length - outer,
                j -> information[outer + j][outer + j] > 0
                        ? change[outer + j] / Math.sqrt(information[outer + j][outer + j])
                        : 0);
        return Math.max(Vectors.largest(here.outer().whiten(change)), Vectors.largest(ofFixed));
    }

    /** Returns the point with its whole information, given each fixed coefficient's error if the others were known. */
    public Marginal exact(Marginal here, double[] errors) {
        if (laplace == null || !narrow) {
            return here;
        }
        Setting setting = here.setting;
        double[][] outer = informed(setting, here.integral).information();
        double[][] whole = Matrices.of(outer.length + errors.length, j -> {
            if (j < outer.length) {
                return outer[j];
            }
            double step = 10 * STEP * errors[j - outer.length];
            return slope(
                    setting,
                    here.integral,
                    setting.at(Vectors.step(setting.beta(), step, Vectors.unit(errors.length, j - outer.length))),
                    step);
        });
        double[][] symmetric = Matrices.scaled(0.5, Matrices.step(whole, 1, Matrices.transpose(whole)));
        return here.with(
                setting,
                new Integral(here.integral.loss(), here.integral.score(), symmetric, here.integral.modes()),
                setting.outer());
    }

    private double rounding(Marginal here) {
        return ROUNDING
                * (Math.abs(here.integral.loss()) + (double) responses.moments().count());
    }
}
