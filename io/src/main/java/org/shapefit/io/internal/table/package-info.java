/**
 * Reading tables: a source's bytes become a grid of cells, the grid's data rows are told from its notes, and each
 * column gets one rule.
 */
@NullMarked
package org.shapefit.io.internal.table;

import org.jspecify.annotations.NullMarked;
