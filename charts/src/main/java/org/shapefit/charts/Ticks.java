package org.shapefit.charts;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnit;
import org.jfree.chart.axis.TickUnitSource;
import org.shapefit.core.internal.text.Spelling;

/** Ticks at 1, 2 or 5 times a power of ten, as numbers or as ISO dates, whose labels do not depend on the locale. */
record Ticks(boolean dates) implements TickUnitSource, Serializable {
    @Override
    public TickUnit getLargerTickUnit(TickUnit unit) {
        return getCeilingTickUnit(1.5 * unit.getSize());
    }

    @Override
    public TickUnit getCeilingTickUnit(TickUnit unit) {
        return getCeilingTickUnit(unit.getSize());
    }

    @Override
    public TickUnit getCeilingTickUnit(double size) {
        double least = size > 0 && Double.isFinite(size) ? size : 1;
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return new NumberTickUnit(power
                * IntStream.of(1, 2, 5)
                        .filter(step -> step * power >= least)
                        .findFirst()
                        .orElse(10)) {
            @Override
            public String valueToString(double value) {
                double tick = Math.rint(value / getSize()) * getSize() + 0.0;
                if (!dates) {
                    return Spelling.rounded(tick, 13);
                }
                java.time.LocalDateTime moment = java.time.LocalDateTime.ofInstant(
                        java.time.Instant.ofEpochMilli(Math.round(tick * 86_400_000)), java.time.ZoneOffset.UTC);
                return getSize() < 1
                        ? moment.toString().replace('T', ' ')
                        : moment.toLocalDate().toString();
            }
        };
    }
}
