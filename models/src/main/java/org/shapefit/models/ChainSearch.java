package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/**
 * Finds the best of a hidden Markov likelihood's many maxima: each start gets a short run, and the most promising go on
 * (Biernacki, Celeux and Govaert, 2003).
 *
 * @param values all that were seen, in rising order
 */
record ChainSearch(ChainForm form, BaumWelch model, double[] values, double spread) {
    private static final int SHORT_RUN = 10;
    private static final int FINISHED = 3;
    private static final int MOST_ITERATIONS = 5000;

    /** Runs whose log-likelihoods are this near are on their way to one maximum. */
    private static final double SAME_HEIGHT = 1e-4;

    /** Far below any standard error, and reached in a third fewer steps than the engine's default. */
    private static final double TOLERANCE = 1e-8;

    /** EM only approaches a probability of 0, so one that accounts for fewer moves than this is tried at exactly 0. */
    private static final double NO_MOVES = 1e-4;

    static ChainSearch of(ChainForm form, double[][] sequences) {
        double[] values = HiddenMarkov.seen(sequences).sorted().toArray();
        double mean = Vectors.sum(values) / values.length;
        double spread = Vectors.norm(Arrays.stream(values).map(y -> y - mean).toArray()) / Math.sqrt(values.length);
        return new ChainSearch(form, new BaumWelch(form, sequences, spread), values, spread);
    }

    /** The first start spreads the means over the quantiles, with sticky states. The others are random. */
    double[] start(int number, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int states = form.states();
        double low = values[0];
        double range = values[values.length - 1] - low;
        // Rare extreme states are found from points of the range, and common ones from points of the data. Tied means
        // would never part.
        double[] means = Vectors.of(
                states,
                k -> (number % 3 == 2
                                ? low + range * random.nextDouble()
                                : values[
                                        (int) (values.length
                                                * (number == 0 ? (k + 0.5) / states : random.nextDouble()))])
                        + spread * (number == 0 ? k + 1.0 : states * random.nextDouble()) / (10 * states));
        if (form.ordered() || form.isExchangeable() || number == 0) {
            Arrays.sort(means);
        }
        double stay = number == 0 ? 4 * states : 4 * states * Math.pow(random.nextDouble(), 2);
        double[][] transitions = Matrices.of(states, i -> {
            double[] row = Vectors.of(
                    states,
                    j -> !form.allowed()[i][j]
                            ? 0
                            : (i == j ? stay : 0) + (number == 0 ? 1 : random.nextDouble(0.2, 1)));
            return Vectors.scaled(1 / Vectors.sum(row), row);
        });
        return form.vector(new Chain(
                Vectors.filled(states, 1.0 / states),
                transitions,
                Arrays.stream(means)
                        .map(mean -> form.deviations() > 0 ? mean : Math.max(mean, 1e-3))
                        .toArray(),
                Vectors.filled(form.deviations(), Math.max(form.floor(), spread / (number % 2 == 0 ? 1 : states)))));
    }

    private Em method() {
        return Em.of(model).withTolerance(TOLERANCE).withMaxIterations(MOST_ITERATIONS);
    }

    private static double height(Maximum run) {
        return run.trace()[run.iterations()];
    }

    /** Returns the maxima that were reached, the best first. */
    List<Maximum> maxima(int starts, long seed) {
        long[] seeds = new SplittableRandom(seed).longs(starts).toArray();
        List<Maximum> runs =
                Parallel.map(starts, s -> method().withMaxIterations(SHORT_RUN).fit(start(s, seeds[s]))).stream()
                        .sorted(Comparator.comparingDouble(ChainSearch::height).reversed())
                        .toList();
        List<Maximum> alive = new ArrayList<>();
        for (Maximum run : runs) {
            if (run.stop() != Maximum.Stop.LEFT_DOMAIN
                    && alive.stream().noneMatch(other -> height(other) - height(run) < SAME_HEIGHT)) {
                alive.add(run);
            }
        }
        int batch = Math.max(FINISHED, starts / FINISHED);
        Maximum failure = runs.get(0);
        for (int from = 0; from < alive.size(); from += batch) {
            List<Maximum> chosen = alive.subList(from, Math.min(alive.size(), from + batch));
            List<Maximum> ends =
                    Parallel.map(chosen.size(), k -> finished(chosen.get(k).lastPoint()));
            if (ends.stream().anyMatch(Maximum::converged)) {
                return ends.stream()
                        .filter(Maximum::converged)
                        .sorted(Comparator.comparingDouble(Maximum::objective).reversed())
                        .toList();
            }
            failure = ends.get(0);
        }
        throw new SolverException(
                failure.stop() == Maximum.Stop.LEFT_DOMAIN
                        ? "from every start a state collapsed onto one value, here "
                                + Spelling.rounded(collapsedOnto(failure))
                                + ", where the likelihood is unbounded. If that is an outlier, set it to NaN; if many values are tied there, use withVarianceFloor or withEqualVariances"
                        : failure + "; try fewer states");
    }

    private double collapsedOnto(Maximum run) {
        Chain chain = form.chain(model.update(run.lastPoint()));
        return chain.means()[
                IntStream.range(0, form.states())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                k -> chain.isNormal() ? chain.deviations()[k] : chain.means()[k]))
                        .orElseThrow()];
    }

    /**
     * Goes on to a maximum whose states are sorted where they may be, and whose vanishing probabilities are exactly 0.
     */
    private Maximum finished(double[] from) {
        Maximum run = method().fit(from);
        if (run.stop() == Maximum.Stop.LEFT_DOMAIN) {
            return run;
        }
        Chain chain = form.isExchangeable() ? form.chain(run.lastPoint()).sorted() : form.chain(run.lastPoint());
        double[] theta = form.vector(chain);
        double[] snapped = theta.clone();
        double[][] counts = model.expect(chain).counts();
        int states = form.states();
        for (int row = 0; row <= states; row++) {
            double[] moves = counts[row];
            double[] kept = Arrays.stream(moves)
                    .map(count -> count < NO_MOVES ? 0 : count)
                    .toArray();
            if (Vectors.sum(kept) > 0) {
                System.arraycopy(Vectors.scaled(1 / Vectors.sum(kept), kept), 0, snapped, row * states, states);
            }
        }
        Maximum exact = Double.isFinite(model.value(snapped)) ? method().fit(snapped) : run;
        return exact.converged() && exact.objective() >= height(run) - NO_MOVES
                ? exact
                : run.converged() ? method().fit(theta) : run;
    }

    /** Returns the best maximum under some restrictions, from each of some free ones. */
    Maximum restricted(List<Maximum> free, Constraints constraints, long seed) {
        double[] inside = start(0, seed);
        // A little of the plain start moves each off its zeros, where the curvature is no guide.
        return Parallel.map(free.size(), k -> {
                    double[] theta = free.get(k).parameters();
                    return method().subjectTo(constraints)
                            .fit(Vectors.of(
                                    theta.length,
                                    j -> j < form.firstMean() ? 0.99 * theta[j] + 0.01 * inside[j] : theta[j]));
                })
                .stream()
                .max(Comparator.comparing(Maximum::converged).thenComparingDouble(ChainSearch::height))
                .orElseThrow();
    }
}
