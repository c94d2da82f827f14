package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/**
 * A hidden Markov model: a chain moves among some unseen states, and each value is drawn from its state's law. It is
 * fitted by Baum and Welch's EM. Immutable.
 *
 * <pre>{@code
 * HiddenMarkovFit fit = HiddenMarkov.poisson(2, counts).fit();
 * int[] states = fit.decode(counts);
 * }</pre>
 *
 * <p>An outlier can take a state for itself and so merge the real ones; set it to NaN.
 *
 * <p>The states are numbered from 0, by rising mean unless some moves are forbidden. The parameters are named like
 * {@code initial[0]}, {@code transition[0,1]}, {@code mean[0]} and {@code sd[0]}, or {@code sd} if that is shared.
 */
public final class HiddenMarkov {
    private static final int STARTS = 10;

    /** The restrictions and errors take matrices of the fourth power of the number of states. */
    private static final int MOST_STATES = 30;

    private final double[][] sequences;
    private final ChainForm form;
    private final Constraints constraints;
    private final int starts;
    private final long seed;

    private HiddenMarkov(double[][] sequences, ChainForm form, Constraints constraints, int starts, long seed) {
        this.sequences = sequences;
        this.form = form;
        this.constraints = constraints;
        this.starts = starts;
        this.seed = seed;
    }

    /**
     * Returns the model for independent sequences of counts. NaN marks a time without a value.
     *
     * @throws IllegalArgumentException if a value is no count, a sequence is empty, or there are fewer different values
     *     than states
     */
    public static HiddenMarkov poisson(int states, double[]... sequences) {
        return of(states, 0, sequences);
    }

    /** Does the same for normal values, with a variance for each state. */
    public static HiddenMarkov normal(int states, double[]... sequences) {
        return of(states, states, sequences);
    }

    private static HiddenMarkov of(int states, int deviations, double[][] sequences) {
        Checks.require(
                states >= 1 && states <= MOST_STATES,
                "the number of states must be from 1 to " + MOST_STATES + ", but is " + states);
        Checks.atLeast("the number of sequences", sequences.length, 1);
        double[][] own =
                Matrices.of(sequences.length, s -> checked("sequences[" + s + "]", sequences[s], deviations > 0));
        long different = seen(own).distinct().count();
        Checks.require(
                different >= Math.max(states, deviations > 0 ? 2 : 1),
                "the sequences have only " + Spelling.count(different, "different value") + ", too few for this model");
        boolean[][] all = new boolean[states][states];
        Arrays.stream(all).forEach(row -> Arrays.fill(row, true));
        return new HiddenMarkov(own, new ChainForm(states, deviations, all, false, 0), Constraints.none(1), STARTS, 1);
    }

    static DoubleStream seen(double[][] sequences) {
        return Arrays.stream(sequences).flatMapToDouble(Arrays::stream).filter(y -> !Double.isNaN(y));
    }

    static double[] checked(String name, double[] values, boolean normal) {
        Checks.require(values.length > 0, name + " is empty");
        for (int t = 0; t < values.length; t++) {
            if (Double.isInfinite(values[t]) || (!normal && (values[t] < 0 || values[t] % 1 > 0))) {
                throw new IllegalArgumentException(name + "[" + t + "] is " + values[t] + ", but must be "
                        + (normal ? "finite" : "a count") + ", or NaN if it is missing");
            }
        }
        return values.clone();
    }

    private HiddenMarkov with(int deviations, boolean[][] allowed, boolean ordered, double floor) {
        return new HiddenMarkov(
                sequences,
                new ChainForm(form.states(), deviations, allowed, ordered, floor),
                constraints,
                starts,
                seed);
    }

    /** Returns the normal model whose states share one variance. Call it before adding restrictions. */
    public HiddenMarkov withEqualVariances() {
        Checks.require(
                form.deviations() > 0 && constraints.size() == 0,
                "equal variances need the normal model, and must be set before any restriction");
        return with(1, form.allowed(), form.ordered(), form.floor());
    }

    /**
     * Returns the normal model in which no variance is below this. The likelihood is then bounded, even on tied values.
     */
    public HiddenMarkov withVarianceFloor(double floor) {
        Checks.require(form.deviations() > 0, "a variance floor needs the normal model");
        return with(form.deviations(), form.allowed(), form.ordered(), Math.sqrt(Checks.nonNegative("floor", floor)));
    }

    /**
     * Allows only some moves: from state i to j where entry [i][j] is true. For stages that can only advance, those are
     * the entries on and just above the diagonal.
     *
     * @throws IllegalArgumentException unless the matrix is square, with some move from each state
     */
    public HiddenMarkov withTransitions(boolean[][] allowed) {
        int states = form.states();
        Checks.require(
                allowed.length == states && Arrays.stream(allowed).allMatch(row -> row.length == states),
                "the allowed moves must be " + states + " by " + states);
        IntStream.range(0, states)
                .forEach(i -> Checks.require(
                        IntStream.range(0, states).anyMatch(j -> allowed[i][j]),
                        "no move is allowed from state " + i + ", not even to itself"));
        return with(
                form.deviations(),
                Arrays.stream(allowed).map(boolean[]::clone).toArray(boolean[][]::new),
                form.ordered(),
                form.floor());
    }

    /**
     * Returns the model whose means rise with the state's number. That restricts the fit only where forbidden moves or
     * restrictions give the numbers a meaning.
     */
    public HiddenMarkov withOrderedMeans() {
        return with(form.deviations(), form.allowed(), true, form.floor());
    }

    /**
     * Adds restrictions such as {@code initial[0] = 1; mean[1] >= 2*mean[0]}, as {@link Constraints#parse} takes them.
     * The fit then goes on by Newton's method.
     */
    public HiddenMarkov subjectTo(String restrictions) {
        return new HiddenMarkov(
                sequences, form, constraints.and(Constraints.parse(restrictions, form.names())), starts, seed);
    }

    /** Sets how many starts are tried (default 10), and the seed of the random ones. */
    public HiddenMarkov withStarts(int count, long randomSeed) {
        return new HiddenMarkov(sequences, form, constraints, Checks.atLeast("starts", count, 1), randomSeed);
    }

    /**
     * Returns the log-likelihood, without any restrictions, for tests and profiles. Start those from a fit's maximum. A
     * test that makes two states alike is simulated; to choose their number, compare {@link HiddenMarkovFit#bic}.
     */
    public MonotoneMap likelihood() {
        return ChainSearch.of(form, sequences).model();
    }

    /**
     * Returns the best maximum that the starts lead to, which may be local. An iteration costs the length of the data
     * times the square of the number of states.
     *
     * @throws org.shapefit.core.SolverException if no start leads to a maximum, or the restrictions conflict
     */
    public HiddenMarkovFit fit() {
        Heap.require(
                "the recursions",
                (4.0 * form.states() + 10)
                        * Arrays.stream(sequences)
                                .mapToInt(values -> values.length)
                                .max()
                                .orElseThrow()
                        * Parallel.threads(),
                "cut the sequence into several");
        ChainSearch search = ChainSearch.of(form, sequences);
        List<Maximum> free = search.maxima(starts, seed);
        Maximum best = constraints.size() == 0 ? free.get(0) : search.restricted(free, constraints, seed);
        Chain chain = form.chain(best.parameters());
        return new HiddenMarkovFit(
                chain,
                best,
                form.freeParameters(constraints),
                Matrices.transpose(search.model().expect(chain).moments())[0]);
    }
}
