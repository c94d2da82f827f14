package org.shapefit.spark;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.types.NumericType;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;

/**
 * Catches columns whose type belies their meaning, where the formula leaves it to the type whether they are factors.
 */
final class Doubts {
    /** More different numbers than this, held as text, are surely no factor that was meant. */
    private static final int MOST_NUMERIC_LABELS = 20;

    /** A number in any spelling, or a date: digits without letters, but for an exponent or ISO 8601's T and Z. */
    private static final Pattern QUANTITY = Pattern.compile("\\P{L}*\\d([eET]\\P{L}+)?[^\\p{L}\\d]*Z?");

    private final Rows rows;
    private final Set<String> checked = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();

    Doubts(Rows rows) {
        this.rows = rows;
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    void check(Field field) {
        String factor = "factor(" + new Expression.Name(field.name()) + ")";
        Checks.require(
                !isIndexed(field),
                "column " + Spelling.quote(field.heading())
                        + " holds the codes of unordered levels, as from a StringIndexer. Write " + factor
                        + ", or name the column of text itself; to use the codes as numbers, cast it to int");
        if (field.isString() && checked.add(field.name())) {
            String advice = "column " + Spelling.quote(field.heading())
                    + " holds numbers or dates as text. Cast it to double or date, or if they are labels, write "
                    + factor;
            if (quantities(field.name(), advice).stream()
                            .filter(label -> !Double.isNaN(Levels.number(label)))
                            .count()
                    > 2) {
                warnings.add("The " + advice + ". Each value was taken as a level.");
            }
        }
    }

    /** With two levels, a slope and a factor are the same. */
    private static boolean isIndexed(Field field) {
        return field.element() < 0
                && field.type() instanceof NumericType
                && Attribute.fromStructField(field.leaf()) instanceof NominalAttribute codes
                && !codes.isOrdinal().contains(true)
                && !codes.getNumValues().contains(2)
                && !codes.getNumValues().contains(1);
    }

    private Set<String> quantities(String column, String tooMany) {
        return rows.aggregate(Pass.<String>union(
                block -> IntStream.range(0, block.size())
                        .mapToObj(block.column(column)::label)
                        .distinct()
                        .filter(label -> QUANTITY.matcher(label).matches()),
                MOST_NUMERIC_LABELS,
                tooMany));
    }
}
