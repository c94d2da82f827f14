package org.shapefit.inference.internal.validation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.isotonic.internal.Sample;

/**
 * The rows that one model scored, or that each fold's did, taken together.
 *
 * @param parts at least one
 */
public record JudgedRows(List<Scored> parts) {
    /** Returns their law. */
    public Distribution law() {
        return parts.get(0).law();
    }

    /** Returns a value for each row, one part after another. */
    public double[] all(Function<Scored, double[]> column) {
        return parts.stream().map(column).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Returns such a value times the row's weight, count and trials. */
    public double[] weighted(Function<Scored, double[]> column) {
        return Vectors.product(all(Scored::weights), all(column));
    }

    /** Says whether the model's offset is a log exposure. */
    public boolean hasExposure() {
        return parts.get(0).ranked().hasExposure();
    }

    /** Returns each row's exposure, times its weight, count and trials. */
    public double[] exposures() {
        return weighted(part -> part.ranked().exposures());
    }

    /** Returns each row's prediction for one unit of exposure. */
    public double[] rates() {
        return all(part -> part.ranked().rates());
    }

    /** Returns each row's response for one unit of exposure. */
    public double[] actualRates() {
        return all(part -> Vectors.of(
                part.rows().length, k -> part.responses()[k] / part.ranked().exposures()[k]));
    }

    /** Says whether the responses are events, counts or amounts, so that a share of their total has a meaning. */
    public boolean hasAmounts() {
        return !law().isCensored()
                && !law().isPartial()
                && law().levels().isEmpty()
                && Arrays.stream(all(Scored::responses)).allMatch(y -> y >= 0);
    }

    /** Returns each variable that every part's model reads, as a run of rows for each part. */
    public List<List<Variable>> variables() {
        List<Variable> all = parts.stream()
                .flatMap(part -> part.ranked().variables().stream())
                .toList();
        List<List<Variable>> byName = Lists.map(
                parts.get(0).ranked().variables(),
                first -> Lists.filter(all, other -> other.name().equals(first.name())));
        return Lists.filter(byName, runs -> runs.size() == parts.size());
    }

    /**
     * Returns the area under the ROC curve of binomial rows, from the pairs within each part; NaN if there are none.
     */
    public double auc() {
        double wins = 0;
        double pairs = 0;
        for (Scored part : Lists.filter(parts, own -> own.rows().length > 0)) {
            Sample sorted =
                    Sample.of(part.means(), part.responses(), part.weights()).withoutTies();
            double below = 0;
            for (int k = 0; k < sorted.size(); k++) {
                double events = sorted.weights()[k] * sorted.y()[k];
                wins += events * (below + (sorted.weights()[k] - events) / 2);
                below += sorted.weights()[k] - events;
            }
            pairs += below * Vectors.dot(sorted.weights(), sorted.y());
        }
        return pairs > 0 ? wins / pairs : Double.NaN;
    }
}
