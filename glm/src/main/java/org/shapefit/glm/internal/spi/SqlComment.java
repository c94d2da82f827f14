package org.shapefit.glm.internal.spi;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Notation;

/** Writes the comment before an expression, which says what its columns must be. */
public final class SqlComment {
    private static final String TIMES = ", and a time must read as 21:30 or 30:00:00";

    /** The signs that are left as they are in a name. */
    private static final String IN_NAMES = " _.()[]";

    private SqlComment() {}

    /** Returns it on one line, and without the quotes and semicolons at which a careless tool splits a script. */
    static String of(SqlTarget target, List<String> columns, Inputs inputs, Predicate<String> isText) {
        Sql sql = target.sql();
        Predicate<String> isNumber = column -> !isText.test(column) && !inputs.isDate(column);
        Function<String, Predicate<String>> hasUnit =
                unit -> isNumber.and(column -> inputs.notation(column).unit().equals(unit));
        Predicate<String> isPlain = column -> target.path(column).size() == 1;
        return "/* A ShapeFit prediction for " + sql.engine + ". It is NULL for a row that has none."
                + sentence(columns, isNumber, numbers(sql))
                + sentence(
                        columns,
                        isText,
                        "These must hold the levels as the fitted table spelt them, or booleans for yes and no")
                + sentence(
                        columns,
                        hasUnit.apply(Notation.PERCENT),
                        "A number in these is a fraction, 0.12 for 12 percent")
                + sentence(columns, hasUnit.apply(Notation.DAYS), "A number in these is in days" + TIMES)
                + sentence(columns, hasUnit.apply(Notation.SECONDS), "A number in these is in seconds" + TIMES)
                + sentence(columns, inputs::isDate, dates(sql))
                + sentence(
                        columns,
                        isNumber.and(
                                column -> sql != Sql.SQLITE && !inputs.kinds().containsKey(column)),
                        "Where these held dates, they must be days since 1970-01-01")
                + sentence(
                        columns,
                        isPlain.and(column -> column.contains(".") || column.endsWith("]")),
                        "Each of these must be a column of that very name, not a field or an element"
                                + (sql == Sql.SQLITE ? "" : " (for the fields of a struct, export with --struct NAME)"))
                + sentence(
                        columns,
                        column -> sql == Sql.POSTGRES
                                && column.getBytes(StandardCharsets.UTF_8).length > Sql.POSTGRES_NAME_BYTES,
                        "PostgreSQL reads only the first " + Sql.POSTGRES_NAME_BYTES + " bytes of these names")
                + " */ ";
    }

    /** Returns the comment that says how a model was fitted. */
    public static String of(FitRecord fit) {
        String text = "Fitted by ShapeFit " + fit.version() + " to " + Spelling.count(fit.rows(), "row")
                + " with digest " + fit.digest()
                + ", as " + fit.fittedFormula() + " (" + fit.optionsText() + ")."
                + (fit.warnings().isEmpty()
                        ? ""
                        : " The model file holds "
                                + Spelling.count(fit.warnings().size(), "warning") + " of the fit.");
        // Two hyphens would begin a comment for a careless tool.
        return "/* " + harmless(text, IN_NAMES + "~+-=,<>^|").replace("--", "-<U+002D>") + " */ ";
    }

    private static String numbers(Sql sql) {
        return "These must hold numbers, or text without thousands marks or currencies. Booleans serve for 0 and 1"
                + (sql == Sql.SQLITE
                        ? ". SQLite has no single precision, so store a float by its decimal digits, as 0.1 and not"
                                + " 0.100000001"
                        : "");
    }

    private static String dates(Sql sql) {
        return "These must hold dates "
                + switch (sql) {
                    case SQLITE -> "as ISO text, such as 2025-01-31 or 2025-01-31 21:30";
                    case SPARK -> "or timestamps, and with a zone the session must be in UTC";
                    case ANSI, POSTGRES -> "or timestamps, by their type";
                };
    }

    private static String sentence(List<String> columns, Predicate<String> chosen, String rule) {
        String names = columns.stream()
                .filter(chosen)
                .map(name -> harmless(name, IN_NAMES))
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : " " + rule + ": " + names + ".";
    }

    /** Returns text with each sign but those kept as its code point, since it might end a comment or begin another. */
    private static String harmless(String text, String kept) {
        return text.codePoints()
                .mapToObj(c -> Character.isLetterOrDigit(c) || kept.indexOf(c) >= 0
                        ? Character.toString(c)
                        : String.format(Locale.ROOT, "<U+%04X>", c))
                .collect(Collectors.joining());
    }
}
