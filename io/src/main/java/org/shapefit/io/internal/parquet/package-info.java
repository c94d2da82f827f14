/**
 * One Parquet file as columns of numbers and text. Apache's libraries parse the footer, the headers of pages and the
 * Arrow schema. The values are decoded here, because Apache's decoders log through SLF4J, which prints a notice in any
 * program that has not set it up.
 */
@NullMarked
package org.shapefit.io.internal.parquet;

import org.jspecify.annotations.NullMarked;
