package org.shapefit.isotonic;

import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Partitioning;

/**
 * The exact fit of one value for each node of a {@link PartialOrder}, by repeated minimum cuts in O(nodes + pairs)
 * memory. Immutable.
 *
 * <pre>{@code
 * double[] means = OrderedIsotonic.of(PartialOrder.tree(3, 0)).fit(y, weights).values();
 * }</pre>
 */
public final class OrderedIsotonic {
    private final PartialOrder order;
    private final Criterion criterion;

    private OrderedIsotonic(PartialOrder order, Criterion criterion) {
        this.order = order;
        this.criterion = criterion;
    }

    /** Returns the least-squares estimator for an order. */
    public static OrderedIsotonic of(PartialOrder order) {
        return new OrderedIsotonic(order, Criterion.SQUARES);
    }

    /** Keeps the values within bounds, as {@link Isotonic#withBounds} does. */
    public OrderedIsotonic withBounds(double lower, double upper) {
        return new OrderedIsotonic(order, criterion.withBounds(lower, upper));
    }

    /** Fits a quantile, as {@link Isotonic#withQuantile} does. */
    public OrderedIsotonic withQuantile(double level) {
        return new OrderedIsotonic(order, criterion.withQuantile(level));
    }

    /** Fits one response for each node, with equal weights. */
    public OrderedFit fit(double[] y) {
        return fit(y, Vectors.filled(y.length, 1));
    }

    /** Fits one response and weight for each node. An empty node has weight 0, and any finite response. */
    public OrderedFit fit(double[] y, double[] weights) {
        return fit(IntStream.range(0, order.size()).toArray(), y, weights);
    }

    /**
     * Fits any number of rows, each at a node.
     *
     * @throws IllegalArgumentException if the lengths differ, a node is out of range, a value is not finite, a weight
     *     is negative, or no weight is positive
     */
    public OrderedFit fit(int[] nodes, double[] y, double[] weights) {
        Checks.finite("y", Checks.length("y", y, nodes.length));
        Checks.weights(weights, nodes.length);
        for (int i = 0; i < nodes.length; i++) {
            if (nodes[i] < 0 || nodes[i] >= order.size()) {
                throw new IllegalArgumentException(
                        "nodes[" + i + "] is " + nodes[i] + ", but must be from 0 to " + (order.size() - 1));
            }
        }
        double[] known = Partitioning.fit(order.upperSets, nodes, y, weights, criterion);
        double[] values = Double.isNaN(Vectors.largest(known)) ? order.graph.filled(known) : known;
        double[] fitted = Vectors.select(values, nodes);
        return new OrderedFit(values, fitted, criterion.loss(y, fitted, weights));
    }
}
