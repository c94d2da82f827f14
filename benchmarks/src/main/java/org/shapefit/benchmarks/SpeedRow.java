package org.shapefit.benchmarks;

import java.util.function.Supplier;
import org.shapefit.core.internal.text.Spelling;

/**
 * One row of the speed table.
 *
 * @param heap the fixed heap of its JVM
 * @param target the least ratio of the peer's time to ours that is wanted
 * @param agreement how far the two answers may differ, relative to the largest value
 */
record SpeedRow(String name, String heap, String peer, double target, double agreement, Supplier<Pair> measure) {
    static final String HEADING =
            "| Row | ShapeFit | Peer | Its time | Ratio | Target | Answers differ by |\n| --- | --- | --- | --- | --- | --- | --- |";

    /** Both sides' timings. */
    record Pair(Timing ours, Timing theirs) {}

    /** Measures the row, and fails if the answers disagree. */
    String run() {
        Pair pair = measure.get();
        double distance = pair.ours.distance(pair.theirs);
        if (!(distance <= agreement)) {
            throw new IllegalStateException(name + ": the answers differ by " + distance);
        }
        double ratio = pair.theirs.seconds() / pair.ours.seconds();
        return "| "
                + String.join(
                        " | ",
                        name,
                        time(pair.ours.seconds()),
                        peer,
                        time(pair.theirs.seconds()),
                        Spelling.rounded(ratio, 3) + "x",
                        Spelling.rounded(target, 3) + "x" + (ratio >= target ? "" : ", missed"),
                        Spelling.rounded(distance, 1))
                + " |";
    }

    static String time(double seconds) {
        return seconds < 1 ? Spelling.rounded(1000 * seconds, 3) + " ms" : Spelling.rounded(seconds, 3) + " s";
    }
}
