package org.shapefit.glm.internal.spi;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.data.CellText;

/**
 * How each engine reads a cell as text, a number or a date. The cell's type is not known when the SQL is written, so a
 * cell that is not plainly a number is read through its text. That also makes the float 0.1 the double 0.1.
 */
record SqlCells(Sql sql, SqlSteps steps) {
    private static final int[] BLANKS = IntStream.rangeClosed(1, Character.MAX_VALUE)
            .filter(c -> CellText.isBlank((char) c))
            .toArray();

    private static final String DECIMAL = "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]{1,3})?$";
    private static final String CLOCK = "^([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?$";
    private static final String ELAPSED = "^-?[0-9]{1,9}:[0-5][0-9]:[0-5][0-9]([.][0-9]{1,9})?$";
    private static final String NUMBER_TYPE = "^(bool|double|real|float|numeric|decimal|u?(tiny|small|big|huge)?int)";

    /** As in a file, longer text is no number. PostgreSQL would raise an error on a very long one. */
    private static final int LONGEST_NUMBER = 400;

    /** The seconds in a day. */
    static final String DAY = Sql.number(86_400);

    /** Returns a cell's text without its blank ends. */
    String text(String cell) {
        String text = sql.asText(cell);
        return switch (sql) {
            case SQLITE -> "TRIM(" + text + ", " + steps.let("char(" + blanks(String::valueOf, ",") + ")") + ")";
            case ANSI -> "TRIM(" + text + ", " + steps.let(blanks(c -> "chr(" + c + ")", " || ")) + ")";
            case SPARK ->
                "btrim(" + text + ", "
                        + steps.let("'" + blanks(c -> "\\u" + HexFormat.of().toHexDigits((char) c), "") + "'") + ")";
            case POSTGRES -> {
                // Whole sequences of bytes, since a database without an encoding would trim a letter's last byte.
                HexFormat bytes = HexFormat.of().withPrefix("\\x");
                String run =
                        "(" + blanks(c -> bytes.formatHex(Character.toString(c).getBytes(StandardCharsets.UTF_8)), "|")
                                + ")+";
                yield "regexp_replace(" + text + ", " + steps.let("E'^" + run + "|" + run + "$'") + ", '', 'g')";
            }
        };
    }

    private static String blanks(IntFunction<String> spelling, String between) {
        return IntStream.of(BLANKS).mapToObj(spelling).collect(Collectors.joining(between));
    }

    /** Returns the condition that a cell's type is a number or a boolean. */
    String isNumeric(String cell) {
        return sql == Sql.SQLITE
                ? "typeof(" + cell + ") IN ('integer', 'real')"
                : matches(
                        "LOWER(" + sql.asText((sql == Sql.POSTGRES ? "pg_typeof(" : "typeof(") + cell + ")") + ")",
                        NUMBER_TYPE);
    }

    private String matches(String text, String pattern) {
        return sql == Sql.ANSI
                ? "regexp_matches(" + text + ", " + sql.text(pattern) + ")"
                : text + (sql == Sql.SPARK ? " RLIKE " : " ~ ") + sql.text(pattern);
    }

    /**
     * Returns a cell's number, or NULL. The functions take its text, in lower case.
     *
     * @param decimal makes a plain decimal of it, if it is a number
     * @param otherwise gives further arms of a CASE, for text that is none
     */
    String number(String cell, UnaryOperator<String> decimal, UnaryOperator<String> otherwise) {
        String plain = switch (sql) {
            case SQLITE -> isNumeric(cell) + " THEN " + sql.asDouble(cell);
            case ANSI ->
                "typeof(" + cell + ") IN ('DOUBLE', 'INTEGER', 'BIGINT') THEN TRY_CAST(" + cell + " AS DOUBLE)";
            case SPARK -> "typeof(" + cell + ") IN ('double', 'int', 'bigint') THEN TRY_CAST(" + cell + " AS DOUBLE)";
            case POSTGRES ->
                "pg_typeof(" + cell + ") = ANY(CAST('{float8,float4,int4,int8}' AS REGTYPE[])) THEN "
                        + sql.asDouble("CAST(" + cell + " AS TEXT)");
        };
        return "CASE WHEN " + plain + " ELSE "
                + sql.bound(
                        "LOWER(" + text(cell) + ")",
                        word -> "CASE" + whenDecimal(decimal.apply(word)) + otherwise.apply(word) + " END")
                + " END";
    }

    /** Returns the arms that read a boolean as 1 or 0. */
    static String whenTruth(String word) {
        return " WHEN " + word + " IN ('true','yes','t','y') THEN 1E0 WHEN " + word
                + " IN ('false','no','f','n') THEN 0E0";
    }

    /** SQLite casts any text to a number, but finds the two equal only if all of the text is that number. */
    private String whenDecimal(String word) {
        String numeric = "CAST(" + word + " AS NUMERIC)";
        return switch (sql) {
            case SQLITE -> " WHEN " + numeric + " = " + word + " THEN " + sql.asDouble(word);
            case ANSI, SPARK -> " WHEN " + matches(word, DECIMAL) + " THEN TRY_CAST(" + word + " AS DOUBLE)";
            case POSTGRES ->
                " WHEN LENGTH(" + word + ") <= " + LONGEST_NUMBER + " AND " + matches(word, DECIMAL) + " THEN "
                        + sql.narrow(numeric);
        };
    }

    /** Returns the arm that reads a length of time, such as −30:00:00, in days. */
    String whenElapsed(String word) {
        String colon = sql == Sql.SQLITE ? "INSTR(@, ':')" : "POSITION(':' IN @)";
        String form = sql == Sql.SQLITE
                ? "@ GLOB '*[0-9]:*:*' AND LTRIM(LTRIM(@, '-'), '0123456789') GLOB ':[0-5][0-9]:[0-5][0-9]*'"
                        + " AND SUBSTR(@, " + colon + " + 4) NOT GLOB '*[^0-9.]*'"
                : matches("@", ELAPSED);
        String seconds = "3600 * ABS(" + sql.asDouble("SUBSTR(@, 1, " + colon + " - 1)") + ") + 60 * "
                + sql.asDouble("SUBSTR(@, " + colon + " + 1, 2)") + " + "
                + sql.asDouble("SUBSTR(@, " + colon + " + 4)");
        return (" WHEN " + form + " THEN CASE WHEN @ LIKE '-%' THEN -1 ELSE 1 END * (" + seconds + ") / " + DAY)
                .replace("@", word);
    }

    /** Returns the arm that reads a time of day, as a fraction of a day. */
    String whenClock(String word) {
        if (sql != Sql.SQLITE) {
            String moment =
                    "CAST('1970-01-01 ' || " + word + (sql == Sql.SPARK ? " AS TIMESTAMP_NTZ)" : " AS TIMESTAMP)");
            return " WHEN " + matches(word, CLOCK) + " THEN " + seconds(moment) + " / " + DAY;
        }
        // SQLite's time() checks the form, but wants two digits for the hour, knows no pm, and keeps only milliseconds.
        // In arithmetic, text counts as the number that it begins with.
        return (" WHEN INSTR(@,':') IN (2,3) AND time(RTRIM(SUBSTR('0'||@,INSTR(@,':')-1),' apm')) NOT NULL THEN"
                        + " (3600*CASE LTRIM(@,'0123456789:. ')||(@+0>12) WHEN '0' THEN @ WHEN '1' THEN @"
                        + " WHEN 'am0' THEN @%12 WHEN 'pm0' THEN @%12+12 END"
                        + "+60*SUBSTR(@,INSTR(@,':')+1,2)+SUBSTR(@,INSTR(@,':')+4))/" + DAY)
                .replace("@", word);
    }

    /** Returns a date's days since 1970, as the day plus its fraction, which is how a file's are rounded. */
    String days(String cell) {
        String seconds = steps.let(seconds(cell));
        String whole = "FLOOR(" + seconds + " / " + DAY + ")";
        return whole + " + (" + seconds + " - " + DAY + " * " + whole + ") / " + DAY;
    }

    private String seconds(String moment) {
        return switch (sql) {
            case ANSI, POSTGRES -> sql.asDouble("EXTRACT(EPOCH FROM " + moment + ")");
            case SPARK ->
                "timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', TRY_CAST(" + moment
                        + " AS TIMESTAMP_NTZ)) / 1.0E6";
            // Alone, SQLite would take a number for a Julian day, accept 30 February, and keep only milliseconds.
            case SQLITE ->
                sql.bound(
                        text(moment),
                        word -> ("CASE WHEN date(SUBSTR(@, 1, 10), '+0 days') = SUBSTR(@, 1, 10) THEN"
                                        + " CASE SUBSTR(@, 20, 1) WHEN '.' THEN CAST(SUBSTR(@, 20) AS REAL)"
                                        + " + strftime('%s', SUBSTR(@, 1, 19) || LTRIM(SUBSTR(@, 21), '0123456789'))"
                                        + " ELSE CAST(strftime('%s', @) AS REAL) END END")
                                .replace("@", word));
        };
    }
}
