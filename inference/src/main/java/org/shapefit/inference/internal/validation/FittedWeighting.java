package org.shapefit.inference.internal.validation;

import java.util.List;
import java.util.Objects;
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
        // A column that is named now serves only as it is named.
        String weighted = weights != null || Objects.equals(fitted.weights(), counts)
                ? weights
                : present(table, called, fitted.weights(), notes);
        String counted = counts != null || Objects.equals(fitted.counts(), weights)
                ? counts
                : present(table, called, fitted.counts(), notes);
        return fitted.withWeights(weighted).withCounts(counted);
    }

    /** Returns a column of the fit's if the table has it, and otherwise notes that it does not. */
    public static @Nullable String present(Table table, String called, @Nullable String column, List<String> notes) {
        if (column == null
                || table.names().stream().map(ColumnNames::loose).anyMatch(ColumnNames.loose(column)::equals)) {
            return column;
        }
        notes.add("The fit weighted or counted its rows by " + Spelling.quote(column) + ", which " + called
                + " lacks, so here each has 1.");
        return null;
    }
}
