package org.shapefit.spark;

import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Gives a class of tests a local session, in a time zone that is not UTC and has daylight saving. */
abstract class OnSpark {
    static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = Samples.session("local[2,2]")
                .config("spark.sql.session.timeZone", "America/New_York")

                // Generating code takes longer than these small jobs. ClusterTest and .ci/spark do generate it.
                .config("spark.sql.codegen.wholeStage", false)
                .config("spark.sql.adaptive.enabled", false)
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }
}
