package org.shapefit.glm.internal.formula;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;

/**
 * A coefficient, or something of a curve that is named by its term or column.
 *
 * @param from where a curve is taken; with {@code to} above it, every point between them
 * @param level the level of a factor at which it is taken
 */
public record Quantity(
        Kind kind,
        String name,
        double from,
        double to,
        @Nullable Level level) implements Serializable {
    /** What is taken. */
    public enum Kind {
        /** A named coefficient. */
        COEFFICIENT,
        /** The term plus the intercept. */
        CURVE,
        /** The term alone. */
        TERM,
        /** The term's derivative. */
        SLOPE
    }

    /** One level of a factor. */
    public record Level(String factor, String label) implements Serializable {}

    /** Returns a coefficient. */
    public static Quantity coefficient(String name) {
        return new Quantity(Kind.COEFFICIENT, name, 0, 0, null);
    }

    /** Returns something of a curve at every point of its range. */
    public static Quantity whole(Kind kind, String name) {
        return new Quantity(kind, name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null);
    }

    /** Returns it on a stretch, or at a point if both ends are the same. */
    public Quantity on(double start, double end) {
        Checks.require(isWhole() && start <= end, "a stretch needs a whole curve, and two ends with the lower first");
        return new Quantity(kind, name, Checks.finite("x", start) + 0.0, Checks.finite("x", end) + 0.0, level);
    }

    /** Returns it at a level of a factor. */
    public Quantity atLevel(String factor, String label) {
        Checks.require(kind != Kind.COEFFICIENT, "only a curve can be taken at a level");
        return new Quantity(kind, name, from, to, new Level(factor, label));
    }

    /** Says whether it stands for many points of a curve. */
    public boolean isWhole() {
        return from < to;
    }

    @Override
    public String toString() {
        String place = from == to
                ? ", " + Spelling.exact(from)
                : Double.isFinite(from) ? ", on=[" + Spelling.exact(from) + ", " + Spelling.exact(to) + "]" : "";
        return kind == Kind.COEFFICIENT
                ? name
                : Spelling.of(kind) + "(" + name + place
                        + (level == null ? "" : ", " + level.factor + "=" + Expression.quoted(level.label, "'")) + ")";
    }
}
