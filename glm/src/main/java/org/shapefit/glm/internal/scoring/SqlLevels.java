package org.shapefit.glm.internal.scoring;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.Sql;

/** The CASE expressions that find a row's level or interval. */
final class SqlLevels {
    private SqlLevels() {}

    /** Returns the cases of a CASE on a label or a number, for those levels that have a value. */
    static String cases(Sql sql, Levels factor, boolean text, IntFunction<@Nullable String> atLevel) {
        StringBuilder cases = new StringBuilder();
        for (int level = 0; level < factor.size(); level++) {
            String label = factor.labels().get(level);
            // Of codes with one value, such as 01 and 1, a number finds only one.
            String value = text || factor.level(Levels.number(label)) == level ? atLevel.apply(level) : null;
            if (value != null) {
                cases.append(" WHEN " + (text ? sql.text(label) : Sql.number(Levels.number(label))) + " THEN " + value);
            }
            Sql.checkLength(cases.length());
        }
        return cases.toString();
    }

    /** Returns the value for the interval in which x lies, another outside the breaks, and NULL where x is. */
    static String byInterval(Sql sql, Cut cut, String x, IntFunction<String> inside, String outside) {
        List<Double> breaks = cut.breaks();
        StringBuilder cases = new StringBuilder("CASE");
        for (int k = 0; k < breaks.size(); k++) {
            cases.append(" WHEN " + x + (cut.belongsBelow(k) ? " <= " : " < ") + sql.real(breaks.get(k)) + " THEN "
                    + (k == 0 ? outside : inside.apply(k - 1)));
        }
        return cases + " WHEN " + x + " IS NOT NULL THEN " + outside + " END";
    }
}
