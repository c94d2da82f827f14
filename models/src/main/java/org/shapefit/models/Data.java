package org.shapefit.models;

import java.util.Arrays;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/** Checks of users' arrays that several models share. Each returns a copy. */
final class Data {
    private Data() {}

    static double[] nonNegative(String name, double[] values, int length) {
        double[] own = Checks.vector(name, values, length);
        for (int i = 0; i < length; i++) {
            if (own[i] < 0) {
                throw new IllegalArgumentException(
                        name + "[" + i + "] is " + Spelling.exact(own[i]) + ", but must not be negative");
            }
        }
        return own;
    }

    /** Lists some zero-based positions for a message. */
    static String list(int[] positions) {
        return Spelling.list(Arrays.stream(positions).boxed().toList());
    }
}
