package org.shapefit.glm.internal.terms;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A term that has met the data.
 *
 * @param coefficients the basis column of each named coefficient, in order; the other columns are baselines, held at 0
 * @param restrictions the constraints that give it its shape, on its own columns
 */
public record BuiltTerm(
        String label,
        Basis basis,
        Map<String, Integer> coefficients,
        @Nullable Roughness roughness,
        List<Restriction> restrictions) {
    /** The name of the constant term. */
    public static final String INTERCEPT = "(Intercept)";

    /** Returns the intercept. */
    public static BuiltTerm intercept() {
        return new BuiltTerm(INTERCEPT, ProductBasis.CONSTANT, Map.of(INTERCEPT, 0), null, List.of());
    }

    /** Names the columns of a basis from {@code first} on. */
    static Map<String, Integer> named(int first, int size, IntFunction<String> name) {
        Map<String, Integer> names = new LinkedHashMap<>();
        IntStream.range(first, size).forEach(column -> names.put(name.apply(column), column));
        return names;
    }

    /** Returns the directions in which the fitter moves the coefficients, one for each named coefficient. */
    public double[][] directions() {
        return roughness != null
                ? roughness.directions()
                : coefficients.values().stream()
                        .map(column -> Vectors.unit(basis.size(), column))
                        .toArray(double[][]::new);
    }
}
