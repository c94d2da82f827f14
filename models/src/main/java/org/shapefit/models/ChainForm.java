package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.access.Equalities;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What a hidden Markov chain may be, and its place in a vector of parameters: the initial chances, the transitions by
 * rows, the means, and then any standard deviations.
 *
 * @param deviations how many of those there are: none for counts, one if they are equal, or one for each state
 * @param allowed the moves that may happen
 * @param ordered whether the means must rise with the state's number
 * @param floor the least standard deviation, or 0
 */
record ChainForm(int states, int deviations, boolean[][] allowed, boolean ordered, double floor) {
    /** A Poisson mean is kept this far from 0, where its score is undefined. */
    static final double LEAST_MEAN = 1e-12;

    int firstMean() {
        return states + states * states;
    }

    int size() {
        return firstMean() + states + deviations;
    }

    /** Returns the form with one state fewer, in which every move is allowed. */
    ChainForm withOneStateFewer() {
        boolean[][] all = new boolean[states - 1][states - 1];
        Arrays.stream(all).forEach(row -> Arrays.fill(row, true));
        return new ChainForm(states - 1, Math.min(deviations, states - 1), all, ordered, floor);
    }

    /** Says whether every move is allowed, so that the states can be numbered in any way. */
    boolean isExchangeable() {
        return IntStream.range(0, states * states).allMatch(at -> allowed[at / states][at % states]);
    }

    /** Returns the number of parameters that its equalities, and any among some more constraints, leave free. */
    int freeParameters(Constraints more) {
        return size()
                - RowSpace.of(Equalities.of(constraints().and(more)), size()).rank();
    }

    Chain chain(double[] theta) {
        Checks.length("theta", theta, size());
        return new Chain(
                Arrays.copyOf(theta, states),
                Matrices.of(states, i -> Arrays.copyOfRange(theta, (i + 1) * states, (i + 2) * states)),
                Arrays.copyOfRange(theta, firstMean(), firstMean() + states),
                Vectors.of(deviations == 0 ? 0 : states, k -> theta[firstMean() + states + k % deviations]));
    }

    double[] vector(Chain chain) {
        return Stream.of(
                        Stream.of(chain.initial()),
                        Arrays.stream(chain.transitions()),
                        Stream.of(chain.means(), Arrays.copyOf(chain.deviations(), deviations)))
                .flatMap(Function.identity())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    List<String> names() {
        return IntStream.range(0, size())
                .mapToObj(j -> j < states
                        ? "initial[" + j + "]"
                        : j < firstMean()
                                ? "transition[" + (j / states - 1) + "," + j % states + "]"
                                : j < firstMean() + states
                                        ? "mean[" + (j - firstMean()) + "]"
                                        : deviations == states ? "sd[" + (j - firstMean() - states) + "]" : "sd")
                .toList();
    }

    Constraints constraints() {
        double[] lower = Vectors.of(
                size(),
                j -> j < firstMean()
                        ? 0
                        : j >= firstMean() + states ? floor : deviations == 0 ? LEAST_MEAN : Double.NEGATIVE_INFINITY);
        double[] upper = Vectors.of(
                size(),
                j -> j >= states && j < firstMean() && !allowed[j / states - 1][j % states]
                        ? 0
                        : Double.POSITIVE_INFINITY);
        double[][] sums = Matrices.of(states + 1, row -> Vectors.of(size(), j -> j / states == row ? 1 : 0));
        double[][] rises = Matrices.of(
                ordered ? states - 1 : 0,
                k -> Vectors.minus(Vectors.unit(size(), firstMean() + k + 1), Vectors.unit(size(), firstMean() + k)));
        return Constraints.box(lower, upper)
                .and(Constraints.equalTo(sums, Vectors.filled(states + 1, 1)))
                .and(Constraints.atLeast(rises, new double[rises.length]));
    }
}
