package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.shapefit.core.internal.linalg.Lists;

/**
 * How a {@link Cut} names its intervals.
 *
 * @param given the user's labels; empty for R's own, such as (0,25]
 * @param positions whether they are numbered from 1 and not named
 * @param digits the fewest significant digits of a break in R's labels
 */
public record IntervalNames(List<String> given, boolean positions, int digits) implements Serializable {
    /** R's default for {@code dig.lab}. */
    public static final int DEFAULT_DIGITS = 3;

    /** So many digits tell any two doubles apart. */
    public static final int MOST_DIGITS = 17;

    /** C's %g writes a smaller power of ten than this with an exponent. */
    private static final int LEAST_PLAIN_POWER = -4;

    /** Returns the labels of the intervals between some breaks. As in R, digits are added until the breaks differ. */
    List<String> of(List<Double> breaks, boolean right, boolean closed) {
        if (!given.isEmpty()) {
            return given;
        }
        List<String> ends = ends(breaks);
        int last = breaks.size() - 2;
        return Lists.of(
                last + 1,
                k -> (!right || (closed && k == 0) ? "[" : "(") + ends.get(k) + "," + ends.get(k + 1)
                        + (right || (closed && k == last) ? "]" : ")"));
    }

    private List<String> ends(List<Double> breaks) {
        // R pads Inf to the width of -Inf where it has both.
        String infinity = breaks.get(0) == Double.NEGATIVE_INFINITY ? " Inf" : "Inf";
        for (int tried = digits; ; tried++) {
            int shown = tried;
            List<String> ends =
                    Lists.map(breaks, x -> Double.isFinite(x) ? rounded(x, shown) : x < 0 ? "-Inf" : infinity);
            if (Set.copyOf(ends).size() == ends.size()) {
                return ends;
            }
        }
    }

    /** Writes a number as C's %g does. */
    private static String rounded(double x, int digits) {
        BigDecimal number = new BigDecimal(x)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int power = number.precision() - number.scale() - 1;
        return power >= LEAST_PLAIN_POWER && power < digits
                ? number.toPlainString()
                : number.scaleByPowerOfTen(-power).toPlainString()
                        + (power < 0 ? "e-" : "e+")
                        + (Math.abs(power) < 10 ? "0" : "")
                        + Math.abs(power);
    }

    /** Returns the options of {@code cut} that ask for it, each after a comma. */
    String options() {
        String list = given.stream()
                .map(label -> Expression.quoted(label, "'"))
                .collect(Collectors.joining(", ", ", labels=c(", ")"));
        return (positions ? ", labels=FALSE" : given.isEmpty() ? "" : list)
                + (digits == DEFAULT_DIGITS ? "" : ", dig.lab=" + digits);
    }
}
