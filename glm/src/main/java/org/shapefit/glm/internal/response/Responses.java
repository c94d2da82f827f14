package org.shapefit.glm.internal.response;

import java.io.Serializable;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;

/** All the responses together, with their number, total weight, mean and range. */
public record Responses(Outcome outcome, Rows rows, Moments moments) {
    /** A function of one observation's response, weight and second column. */
    @FunctionalInterface
    public interface OfOne extends Serializable {
        /** Returns the value. */
        double of(double y, double weight, double second);
    }

    /** Returns the sum of a function of each observation, in one pass. */
    public double sum(OfOne function) {
        return sums(1, (y, weight, second) -> 0, function)[0];
    }

    /** Returns such sums within some classes of the observations, given the function that numbers those from 0. */
    double[] sums(int classes, OfOne number, OfOne function) {
        Outcome reader = outcome;
        return rows.aggregate(Pass.sums(classes, (sums, block) -> {
            Observations own = reader.read(block);
            for (int i = 0; i < own.size(); i++) {
                double weight = own.weightOfOne(i);
                sums[(int) number.of(own.y()[i], weight, own.second()[i])] +=
                        own.counts()[i] * function.of(own.y()[i], weight, own.second()[i]);
            }
        }));
    }
}
