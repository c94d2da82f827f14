package org.shapefit.glm.internal.data;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Finds the columns that names mean: exactly, or else apart from letter case and spacing. */
public final class ColumnNames {
    private static final Pattern SPACING = Pattern.compile("^#(?=.)|[\\s\\h_.]+");

    private ColumnNames() {}

    /**
     * Returns a name without what does not tell names apart; underscores and dots stand for spaces, and numpy begins a
     * header with #.
     */
    public static String loose(String name) {
        return SPACING.matcher(java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFC))
                .replaceAll(" ")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /**
     * Returns the position of the one heading that a name means.
     *
     * @param variables all the names of the model. Two that differ only loosely, such as t and T, must each be found
     *     exactly, so that no column serves both
     */
    public static int match(String wanted, List<String> headings, Collection<String> variables) {
        boolean exact = headings.contains(wanted);
        String key = loose(wanted);
        int[] found = Vectors.which(
                headings.size(),
                j -> exact
                        ? headings.get(j).equals(wanted)
                        : loose(headings.get(j)).equals(key));
        if (found.length == 0) {
            throw new IllegalArgumentException(
                    Spelling.unknown("column", wanted, Lists.filter(headings, name -> !name.isEmpty())));
        }
        if (found.length > 1) {
            throw new IllegalArgumentException("the name " + Spelling.quote(wanted) + " fits columns "
                    + Spelling.list(Arrays.stream(found).mapToObj(j -> j + 1).toList()) + "; rename all but one");
        }
        checkNoRival(wanted, headings.get(found[0]), variables);
        return found[0];
    }

    /** Refuses new rows that lack a column which a model reads. The advice is added to the message. */
    public static void checkGiven(String wanted, Collection<String> headings, Supplier<String> advice) {
        if (!isAmong(wanted, headings)) {
            throw new IllegalArgumentException("unknown column " + Spelling.quote(wanted)
                    + ": the model needs it, but the new rows have "
                    + (headings.isEmpty() ? "no columns" : "only " + Spelling.list(headings))
                    + Spelling.nearest(wanted, headings)
                            .map(near -> ". Is " + Spelling.quote(near) + " misspelt?")
                            .orElse("")
                    + advice.get());
        }
    }

    /** Says whether some heading could mean a name. */
    public static boolean isAmong(String wanted, Collection<String> headings) {
        return isAmong(wanted, headings, List.of());
    }

    /** Says whether some heading could mean a name, and is not itself another of the model's variables. */
    public static boolean isAmong(String wanted, Collection<String> headings, Collection<String> variables) {
        return headings.contains(wanted)
                || headings.stream()
                        .anyMatch(heading ->
                                !variables.contains(heading) && loose(heading).equals(loose(wanted)));
    }

    /** Refuses a loose match if the heading could as well mean another variable. */
    static void checkNoRival(String wanted, String heading, Collection<String> variables) {
        if (heading.equals(wanted)) {
            return;
        }
        for (String other : variables) {
            if (!other.equals(wanted) && loose(other).equals(loose(wanted))) {
                throw new IllegalArgumentException("there is no column " + Spelling.quote(wanted) + ", and "
                        + Spelling.quote(heading) + " cannot stand for it, since the model has both "
                        + Spelling.quote(wanted) + " and " + Spelling.quote(other));
            }
        }
    }
}
