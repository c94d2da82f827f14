package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.Shape;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.ParameterNames;
import org.shapefit.core.em.Score;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.Isotonic;

/** The likelihood of some sequences from one hidden chain, and its EM update. */
final class BaumWelch implements MonotoneMap, Score, ParameterNames, OwnConstraints, Generative {
    /**
     * A standard deviation below this share of its mean's size, or of the data's spread, is the rounding of tied
     * values.
     */
    private static final double COLLAPSED = 1e-12;

    /** The starts of each search in a simulated test, which makes hundreds of searches. */
    private static final int STARTS = 3;

    private final ChainForm form;
    private final double[][] sequences;
    private final Constraints constraints;
    private final double constant;
    private final double spread;

    BaumWelch(ChainForm form, double[][] sequences, double spread) {
        this.form = form;
        this.sequences = sequences;
        this.spread = spread;
        constraints = form.constraints();
        constant = Arrays.stream(sequences)
                .mapToDouble(values -> Chain.constant(values, form.deviations() > 0))
                .sum();
    }

    @Override
    public List<String> parameterNames() {
        return form.names();
    }

    @Override
    public BaumWelch draw(double[] theta, RandomGenerator random) {
        Chain chain = form.chain(theta);
        return new BaumWelch(form, Matrices.of(sequences.length, s -> chain.draw(sequences[s], random)), spread);
    }

    @Override
    public List<double[]> starts(RandomGenerator random) {
        ChainSearch search = ChainSearch.of(form, sequences);
        return Lists.of(STARTS, number -> search.start(number, random.nextLong()));
    }

    /** Says whether θ has a lower BIC than the best chain of one state fewer. */
    @Override
    public boolean isIdentified(double[] theta) {
        if (form.states() == 1) {
            return true;
        }
        ChainForm fewer = form.withOneStateFewer();
        ChainSearch search = ChainSearch.of(fewer, sequences);
        int saved = form.freeParameters(Constraints.none(1)) - fewer.freeParameters(Constraints.none(1));
        double gain = value(theta) - search.maxima(STARTS, 1).get(0).objective();
        return 2 * gain > Math.max(0, saved) * Math.log(search.values().length);
    }

    @Override
    public Constraints ownConstraints() {
        return constraints;
    }

    @Override
    public boolean isInDomain(double[] theta) {
        Chain chain = form.chain(theta);
        return Arrays.stream(theta, 0, form.firstMean()).allMatch(chance -> chance >= 0)
                && IntStream.range(0, form.states())
                        .allMatch(k -> chain.isNormal()
                                ? chain.deviations()[k]
                                        > (form.floor() > 0
                                                ? 0
                                                : COLLAPSED * Math.max(spread, Math.abs(chain.means()[k])))
                                : chain.means()[k] > 0);
    }

    @Override
    public double value(double[] theta) {
        Chain chain = form.chain(theta);
        return constant
                + Arrays.stream(sequences)
                        .mapToDouble(values -> chain.forward(values).logLikelihood())
                        .sum();
    }

    /**
     * The E-step.
     *
     * @param counts the expected starts in each state, and then the moves from each, in the order of the parameters
     * @param slopes the log-likelihood's derivatives in those probabilities
     * @param moments for each state, the expected sums of 1, y − mean and (y − mean)²
     */
    record Expected(double[][] counts, double[][] slopes, double[][] moments) {}

    Expected expect(Chain chain) {
        int states = form.states();
        Expected sums =
                new Expected(new double[states + 1][states], new double[states + 1][states], new double[states][3]);
        for (double[] values : sequences) {
            Chain.Smoothed smoothed = chain.smoothed(values);
            for (int row = 0; row <= states; row++) {
                Vectors.addScaled(sums.counts[row], 1, row == 0 ? smoothed.chances()[0] : smoothed.moves()[row - 1]);
                Vectors.addScaled(sums.slopes[row], 1, smoothed.slopes()[row == 0 ? states : row - 1]);
            }
            for (int t = 0; t < values.length; t++) {
                for (int k = 0; k < states && !Double.isNaN(values[t]); k++) {
                    double chance = smoothed.chances()[t][k];
                    double gap = values[t] - chain.means()[k];
                    sums.moments[k][0] += chance;
                    sums.moments[k][1] += chance * gap;
                    sums.moments[k][2] += chance * gap * gap;
                }
            }
        }
        return sums;
    }

    @Override
    public double[] score(double[] theta) {
        Chain chain = form.chain(theta);
        Expected expected = expect(chain);
        double[] score = Arrays.copyOf(
                Arrays.stream(expected.slopes).flatMapToDouble(Arrays::stream).toArray(), form.size());
        for (int k = 0; k < form.states(); k++) {
            double[] moments = expected.moments[k];
            score[form.firstMean() + k] = moments[1] / variance(chain, k);
            if (chain.isNormal()) {
                score[form.firstMean() + form.states() + k % form.deviations()] +=
                        (moments[2] / variance(chain, k) - moments[0]) / chain.deviations()[k];
            }
        }
        return score;
    }

    private static double variance(Chain chain, int state) {
        return chain.isNormal() ? chain.deviations()[state] * chain.deviations()[state] : chain.means()[state];
    }

    /**
     * The initial chances become the first time's smoothed ones, which the slides misprint. A state that is never
     * visited stays as it is.
     */
    @Override
    public double[] update(double[] theta) {
        Chain chain = form.chain(theta);
        int states = form.states();
        Expected expected = expect(chain);
        double[][] chances = Matrices.of(
                states + 1,
                row -> Vectors.sum(expected.counts[row]) > Double.MIN_NORMAL
                        ? Vectors.scaled(1 / Vectors.sum(expected.counts[row]), expected.counts[row])
                        : Arrays.copyOfRange(theta, row * states, (row + 1) * states));
        double[] time = Vectors.of(states, k -> expected.moments[k][0] + Double.MIN_NORMAL);
        double[] means = Vectors.of(states, k -> chain.means()[k] + expected.moments[k][1] / time[k]);
        if (form.ordered() && Double.isFinite(Vectors.sum(means))) {
            // For both laws the ordered means are the isotonic regression of the free ones (Robertson, Wright and
            // Dykstra, 1988).
            double[] weights =
                    Vectors.of(states, k -> (time[k] + Vectors.EPSILON) / (chain.isNormal() ? variance(chain, k) : 1));
            means = Isotonic.of(Shape.INCREASING)
                    .fit(Vectors.of(states, k -> k), means, weights)
                    .fitted();
        }
        double[] squares = new double[form.deviations()];
        double[] counts = new double[form.deviations()];
        for (int k = 0; k < states; k++) {
            if (chain.isNormal()) {
                double shift = means[k] - chain.means()[k];
                squares[k % squares.length] += expected.moments[k][2]
                        - 2 * shift * expected.moments[k][1]
                        + shift * shift * expected.moments[k][0];
                counts[k % squares.length] += expected.moments[k][0];
            } else {
                means[k] = Math.max(ChainForm.LEAST_MEAN, means[k]);
            }
        }
        double[] deviations = Vectors.of(
                squares.length,
                k -> counts[k] > 0
                        ? Math.max(form.floor(), Math.sqrt(Math.max(0, squares[k]) / counts[k]))
                        : chain.deviations()[k]);
        return form.vector(new Chain(chances[0], Arrays.copyOfRange(chances, 1, states + 1), means, deviations));
    }
}
