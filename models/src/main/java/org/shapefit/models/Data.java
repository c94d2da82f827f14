package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/** The checks and messages that several models share. */
final class Data {
    private Data() {}

    /** Returns a checked copy. */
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

    /** Returns some warnings as lines that end a result's text. */
    static String lines(List<String> warnings) {
        return warnings.stream().map(warning -> "Warning: " + warning + "\n").collect(Collectors.joining());
    }
}
