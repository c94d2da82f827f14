/**
 * Shape-restricted fits as stages of a Spark ML pipeline: {@link org.shapefit.spark.SparkGlm} and
 * {@link org.shapefit.spark.SparkIsotonic} each give a {@link org.shapefit.spark.SparkModel}.
 */
@NullMarked
package org.shapefit.spark;

import org.jspecify.annotations.NullMarked;
