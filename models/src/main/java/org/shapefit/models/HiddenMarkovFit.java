package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/** A fitted {@link HiddenMarkov} model. The methods that take a sequence check it as the model did. Immutable. */
public final class HiddenMarkovFit {
    /** A state that holds fewer values than this describes those values, and no law. */
    private static final double FEW_VALUES = 3;

    /** Two states whose means and spreads differ by less than this share of a standard deviation are one. */
    private static final double ALIKE = 1e-3;

    private final Chain chain;
    private final Maximum maximum;
    private final double bic;
    private final List<String> warnings = new ArrayList<>();

    /** Takes the expected number of values from each state. */
    HiddenMarkovFit(Chain chain, Maximum maximum, int parameters, double[] occupancy) {
        this.chain = chain;
        this.maximum = maximum;
        bic = -2 * maximum.objective() + parameters * Math.log(Vectors.sum(occupancy));
        double[] spreads = standardDeviations();
        for (int k = 0; k < chain.states(); k++) {
            if (occupancy[k] < FEW_VALUES) {
                warnings.add(
                        "State " + k + " holds only about " + Math.round(occupancy[k]) + " of the values, near "
                                + Spelling.rounded(chain.means()[k])
                                + ". If those are outliers, they may have forced real states to merge; set them to NaN. Otherwise try fewer states.");
            }
            for (int other = 0; other < k; other++) {
                if (Math.abs(chain.means()[k] - chain.means()[other]) + Math.abs(spreads[k] - spreads[other])
                        < ALIKE * spreads[k]) {
                    warnings.add("States " + other + " and " + k
                            + " have the same law, so the data hardly tell them apart.");
                }
            }
        }
    }

    /** Returns each state's mean. */
    public double[] means() {
        return chain.means().clone();
    }

    /** Returns each state's standard deviation, which for counts is the root of its mean. */
    public double[] standardDeviations() {
        return chain.isNormal()
                ? chain.deviations().clone()
                : Arrays.stream(chain.means()).map(Math::sqrt).toArray();
    }

    /** Returns the chance of starting in each state. From a single sequence it is all on one. */
    public double[] initial() {
        return chain.initial().clone();
    }

    /** Returns, as entry [i][j], the chance of moving from state i to j. */
    public double[][] transitions() {
        return Matrices.copy(chain.transitions());
    }

    /** Returns the log-likelihood of the fitted sequences. */
    public double logLikelihood() {
        return maximum.objective();
    }

    /** Returns that of any sequence, such as one that was held out. */
    public double logLikelihood(double[] sequence) {
        return chain.forward(checked(sequence)).logLikelihood() + Chain.constant(sequence, chain.isNormal());
    }

    /** Returns the Bayesian information criterion, −2 log L + free parameters × log n: lower is better. */
    public double bic() {
        return bic;
    }

    /** Returns the most likely path of states for a sequence, by Viterbi's algorithm. */
    public int[] decode(double[] sequence) {
        return chain.path(checked(sequence));
    }

    /** Returns, for each time, the chance of each state given the whole sequence. */
    public double[][] stateProbabilities(double[] sequence) {
        return chain.smoothed(checked(sequence)).chances();
    }

    private double[] checked(double[] sequence) {
        return HiddenMarkov.checked("sequence", sequence, chain.isNormal());
    }

    /**
     * Returns all the parameters by name, with their standard errors. A probability of exactly 0 or 1 is taken as
     * known.
     */
    public Maximum maximum() {
        return maximum;
    }

    /** Returns sentences on anything that limits trust in the fit. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns a table of the states, and any warnings. The layout may change. */
    @Override
    public String toString() {
        List<String> states =
                IntStream.range(0, chain.states()).mapToObj(k -> "state " + k).toList();
        return Names.table(
                        states,
                        Stream.concat(
                                        Stream.of("mean", "sd", "initial"),
                                        states.stream().map(state -> "to " + state))
                                .toList(),
                        Stream.concat(
                                        Stream.of(means(), standardDeviations(), initial()),
                                        Arrays.stream(Matrices.transpose(chain.transitions())))
                                .toArray(double[][]::new))
                + "Log-likelihood " + Spelling.rounded(logLikelihood()) + ", BIC " + Spelling.rounded(bic) + "\n"
                + Spelling.warnings(warnings);
    }
}
