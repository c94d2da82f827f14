package org.shapefit.glm.internal.terms;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.data.Levels;

/** Warns of text that is unlikely to be the factor that it has become. */
final class LabelChecks {
    /** A number after at most a sign, a currency or a short word; or anything with a year and more digits. */
    private static final Pattern LIKE_NUMBER = Pattern.compile(
            "(\\P{L}{0,3}|\\p{L}{1,4}\\.?[ \\p{Sc}])\\d.*|\\p{L}{1,3}\\d+[.,]\\d.*|\\p{L}{3,}\\.?[-/ ]\\d\\d([-/, ]+\\d{2,4})?");

    private static final Pattern IDLE = Pattern.compile("[\\s\\h\\p{Cf}]+|\\.$");

    /** Classes such as 25-34 are seldom more than this, or more than half the rows. */
    private static final int MOST_CLASSES = 20;

    private LabelChecks() {}

    /** Warns of levels that differ only in letter case, spaces, the width of their characters or a final stop. */
    static void alike(Levels factor, TermContext context) {
        Map<String, String> seen = new HashMap<>();
        for (String label : factor.labels()) {
            String other = seen.put(
                    IDLE.matcher(Normalizer.normalize(label, Normalizer.Form.NFKC))
                            .replaceAll("")
                            .toLowerCase(Locale.ROOT),
                    label);
            if (other != null) {
                context.warn(
                        "The levels " + Spelling.quote(other) + " and " + Spelling.quote(label) + " of "
                                + Spelling.quote(factor.variable().label())
                                + " differ only in case, spacing or a stop, but are fitted apart. If they are one, write them alike.");
                return;
            }
        }
    }

    /** Warns if a factor that the user did not ask for looks like numbers or dates in a form that was not read. */
    static void likeNumbers(Levels factor, TermContext context) {

        int size = factor.size();
        LongSupplier rows = () ->
                context.moments(new Multiplier(List.of(), new double[0], 0, 1)).count();
        if (size > 2
                && 2
                                * Lists.filter(factor.labels(), LIKE_NUMBER.asMatchPredicate())
                                        .size()
                        > size
                && (size > MOST_CLASSES || 2L * size > rows.getAsLong())) {
            context.warn(
                    Spelling.quote(factor.variable().label()) + " is text, such as "
                            + Spelling.quote(factor.labels().get(0)) + ", so it is a factor of " + factor.size()
                            + " levels. If it holds numbers or dates, write them plainly, as 12.5 or 2025-01-31; if not, say so with factor().");
        }
    }
}
