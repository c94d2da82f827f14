package org.shapefit.glm.internal.data;

import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/** Reads the result of a database's query. */
public final class QueryColumns {
    private static final Pattern ZONED = Pattern.compile("(?i).*(TZ|WITH (LOCAL )?TIME ZONE).*");
    private static final Pattern DATED = Pattern.compile("(?i)(DATE|TIME).*");

    private QueryColumns() {}

    /** Returns the rows after the cursor, with columns named by their labels. */
    public static Frame of(ResultSet result) throws SQLException {
        ResultSetMetaData about = result.getMetaData();
        List<String> names = new ArrayList<>();
        List<String> types = new ArrayList<>();
        for (int j = 1; j <= about.getColumnCount(); j++) {
            String name = about.getColumnLabel(j);
            Checks.require(
                    !names.contains(name),
                    "the query has two columns " + Spelling.quote(name) + "; rename one with AS");
            names.add(name);
            types.add(String.valueOf(about.getColumnTypeName(j)));
        }
        boolean duckDb = about.getClass().getName().startsWith("org.duckdb.");
        List<TypedColumn> read = Lists.map(names, TypedColumn::new);
        BitSet zoned =
                Vectors.where(types.size(), j -> ZONED.matcher(types.get(j)).matches());
        BitSet dated =
                Vectors.where(types.size(), j -> DATED.matcher(types.get(j)).matches());
        int rows = 0;
        while (result.next()) {
            Parallel.checkInterrupt();
            for (int j = 0; j < read.size(); j++) {
                Object value = value(result, j + 1, zoned.get(j));
                if (duckDb && value instanceof OffsetDateTime) {
                    // Its driver cannot tell apart the two hours that this machine's clock repeats in autumn.
                    value = Instant.EPOCH.plus(result.getLong(j + 1), ChronoUnit.MICROS);
                }
                if (value instanceof Number && dated.get(j)) {
                    String cause = "the " + types.get(j) + " is stored as the number " + value
                            + ", whose unit is not known. Convert it in the query; for SQLite's milliseconds, with"
                            + " datetime(" + names.get(j) + " / 1000, 'unixepoch')";
                    throw read.get(j).error(rows, cause);
                }
                read.get(j).add(value);
            }
            rows++;
        }
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int j = 0; j < read.size(); j++) {
            columns.put(names.get(j), read.get(j).build());
        }
        return Frame.of(rows, columns);
    }

    private static @Nullable Object value(ResultSet result, int column, boolean zoned) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof Clob) {
            return result.getString(column);
        }
        if (!(value instanceof Date)) {
            return value;
        }
        // JDBC's older classes pass through this machine's zone, which lacks an hour each spring, and are Julian before
        // 1582.
        try {
            return result.getObject(column, modernClass(value, zoned));
        } catch (SQLException olderDriver) {
            return zoned && value instanceof Timestamp time ? time.toInstant() : value;
        }
    }

    private static Class<?> modernClass(Object value, boolean zoned) {
        if (value instanceof Time) {
            return zoned ? OffsetTime.class : LocalTime.class;
        }
        if (value instanceof java.sql.Date) {
            return LocalDate.class;
        }
        return zoned ? OffsetDateTime.class : LocalDateTime.class;
    }
}
