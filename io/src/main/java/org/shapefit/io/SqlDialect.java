package org.shapefit.io;

/** A dialect in which {@link ModelFile#toSql} writes. */
public enum SqlDialect {
    /** Names in double quotes, as DuckDB reads them. */
    ANSI,
    /** SQLite 3.35 or later, with its mathematical functions. */
    SQLITE,
    /** Spark SQL. */
    SPARK
}
