package org.shapefit.inference.internal.validation;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Weighting;

/** Finds in another table the weights and counts that a model was fitted with. */
public final class FittedWeighting {
    private FittedWeighting() {}

    /**
     * Returns the columns that are named now, and otherwise the fit's, as far as the table has them.
     *
     * @param called what the notes call the table
     * @param notes gains a sentence for each column that the table lacks
     */
    public static Weighting in(
            Table table,
            String called,
            Weighting fitted,
            @Nullable String weights,
            @Nullable String counts,
            List<String> notes) {
        List<String> named = Stream.of(weights, counts).filter(Objects::nonNull).toList();
        return fitted.withWeights(
                        weights != null ? weights : present(table, called, unlessNamed(fitted.weights(), named), notes))
                .withCounts(
                        counts != null ? counts : present(table, called, unlessNamed(fitted.counts(), named), notes));
    }

    /** Returns the fit's columns without those that are named now, which serve only as they are named. */
    public static Weighting without(Weighting fitted, List<String> named) {
        return new Weighting(
                unlessNamed(fitted.weights(), named),
                unlessNamed(fitted.trials(), named),
                unlessNamed(fitted.counts(), named),
                false);
    }

    private static @Nullable String unlessNamed(@Nullable String column, List<String> named) {
        return column == null || ColumnNames.isAmong(column, named) ? null : column;
    }

    /** Returns a column of the fit's if the table has it, and otherwise notes that it does not. */
    public static @Nullable String present(Table table, String called, @Nullable String column, List<String> notes) {
        if (column == null || ColumnNames.isAmong(column, table.names())) {
            return column;
        }
        notes.add("The fit weighted or counted its rows by " + Spelling.quote(column) + ", which " + called
                + " lacks, so here each has 1.");
        return null;
    }
}
