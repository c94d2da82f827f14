package org.shapefit.glm.internal.scorecard;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import org.shapefit.core.internal.check.Checks;

/** Judges how round an edge is: 100 before 50 before 10 before 5, and a year's first day before a month's. */
record RoundNumbers(boolean dates) {
    /** Returns the roundest number that is above one number and at most another. */
    double between(double low, double high) {
        Checks.require(low < high, "an edge must lie between two different numbers");
        if (dates) {
            LocalDate day = LocalDate.ofEpochDay((long) Math.floor(high));
            for (LocalDate start : List.of(day.withDayOfYear(1), day.withDayOfMonth(1), day)) {
                if (start.toEpochDay() > low) {
                    return (double) start.toEpochDay();
                }
            }
        }
        BigDecimal top = BigDecimal.valueOf(high);
        // The loop ends at the latest when the unit reaches the upper number's last digit.
        for (int power = 1 + (int) Math.log10(Math.max(Math.abs(low), Math.abs(high))); ; power--) {
            for (int multiple : new int[] {5, 1}) {
                BigDecimal unit = BigDecimal.valueOf(multiple).scaleByPowerOfTen(power);
                double edge =
                        top.divide(unit, 0, RoundingMode.FLOOR).multiply(unit).doubleValue();
                if (edge > low) {
                    return edge;
                }
            }
        }
    }

    /** Returns a rank that is higher for a rounder number. */
    int roundness(double edge) {
        if (dates) {
            LocalDate day = LocalDate.ofEpochDay((long) Math.floor(edge));
            return edge > Math.floor(edge) ? 0 : day.getDayOfYear() == 1 ? 3 : day.getDayOfMonth() == 1 ? 2 : 1;
        }
        BigDecimal digits = BigDecimal.valueOf(edge).stripTrailingZeros();
        return edge == 0
                ? Integer.MAX_VALUE
                : -2 * digits.scale() + (digits.unscaledValue().longValue() % 5 == 0 ? 1 : 0);
    }
}
