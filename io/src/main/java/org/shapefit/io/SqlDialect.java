package org.shapefit.io;

/** A dialect in which {@link ModelFile#toSql} writes. */
public enum SqlDialect {
    /** DuckDB, with names in double quotes. */
    ANSI,
    /** SQLite 3.35 or later, with its mathematical functions. */
    SQLITE,
    /** Spark SQL. */
    SPARK,
    /** PostgreSQL 14 or later. */
    POSTGRES
}
