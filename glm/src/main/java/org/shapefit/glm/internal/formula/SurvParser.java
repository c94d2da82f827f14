package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.IntervalCensored;
import org.shapefit.glm.internal.data.LeftCensored;
import org.shapefit.glm.internal.data.Survival;

/** Parses the response {@code Surv(...)}, as R's package survival spells it. */
final class SurvParser {
    private static final List<String> TYPES = List.of("right", "left", "interval2", "counting");

    private SurvParser() {}

    /** Takes what follows the opening bracket. */
    static Censored arguments(Cursor cursor) {
        List<Expression> given = new ArrayList<>(List.of(ExpressionParser.expression(cursor)));
        boolean typed = cursor.takesOption("type");
        while (!typed
                && given.size() < 3
                && (cursor.takesOption("event")
                        || (given.size() == 1 && cursor.takesOption("time2"))
                        || cursor.takes(","))) {
            given.add(ExpressionParser.expression(cursor));
            typed = cursor.takesOption("type");
        }
        int at = cursor.position();
        String type = typed ? String.valueOf(cursor.value()) : given.size() == 3 ? "counting" : "right";
        if (!TYPES.contains(type)) {
            throw cursor.error(
                    at,
                    type.equals("interval")
                            ? "give an interval by its ends alone, as in Surv(lower, upper, type='interval2'), with an open end missing"
                            : Spelling.unknown("type", type, TYPES));
        }
        if (given.size() != (type.equals("counting") ? 3 : 2) && (typed || given.size() != 1)) {
            throw cursor.error(
                    at,
                    "the type " + Spelling.quote(type) + " takes "
                            + switch (type) {
                                case "counting" -> "a start, a stop and an event";
                                case "interval2" -> "a lower and an upper end, and no delayed entry";
                                case "left" -> "a time and an event, and no delayed entry";
                                default -> "a time and an event";
                            });
        }
        cursor.expect(")");
        Expression second = given.size() > 1 ? given.get(1) : new Expression.Constant(1);
        return switch (type) {
            case "counting" -> new Survival(given.get(0), second, given.get(2));
            case "interval2" -> new IntervalCensored(given.get(0), second);
            case "left" -> new LeftCensored(given.get(0), second);
            default -> new Survival(given.get(0), second);
        };
    }
}
