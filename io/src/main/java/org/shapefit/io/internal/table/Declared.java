package org.shapefit.io.internal.table;

import java.util.List;

/**
 * What a container's own metadata say of a column.
 *
 * @param order the levels of an ordered category, lowest first; otherwise empty
 * @param ticks for a duration, whose cells are given in seconds, how many of its stored units make a second; otherwise
 *     0
 */
record Declared(List<String> order, double ticks) {
    static final Declared NOTHING = new Declared(List.of(), 0);
}
