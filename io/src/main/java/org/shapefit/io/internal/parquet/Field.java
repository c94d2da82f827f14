package org.shapefit.io.internal.parquet;

import org.apache.parquet.format.SchemaElement;

/**
 * A column, or a field of a struct under the name {@code outer.inner}.
 *
 * @param leaf its place among the chunks of a row group; -1 if it has no chunk of its own
 * @param depth the definition level of a value that is not null
 */
public record Field(String name, FieldType type, SchemaElement element, int leaf, int depth) {
    Field as(FieldType other) {
        return new Field(name, other, element, leaf, depth);
    }
}
