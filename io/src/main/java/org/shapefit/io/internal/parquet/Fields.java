package org.shapefit.io.internal.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.shapefit.core.internal.check.Checks;

/**
 * Turns a footer's schema, which lists a tree depth first, into columns. A list or a map is one column, and is refused.
 */
final class Fields {
    private static final int MOST_NESTING = 200;

    private final Iterator<SchemaElement> schema;
    private final Metadata metadata;
    private final List<Field> fields = new ArrayList<>();
    private int leaves;

    Fields(List<SchemaElement> elements, Metadata metadata) {
        this.metadata = metadata;
        schema = elements.iterator();
        for (int left = schema.next().getNum_children(); left > 0; left--) {
            add("", 0, 0);
        }
        Checks.require(!schema.hasNext(), "its schema has fields that belong to no column");
    }

    static void checkNesting(int nesting) {
        Checks.require(nesting < MOST_NESTING, "its structs are nested too deeply");
    }

    List<Field> all() {
        return fields;
    }

    /** Returns how many chunks a row group must have. */
    int leaves() {
        return leaves;
    }

    private static boolean isLeaf(SchemaElement element) {
        return element.isSetType() && element.getNum_children() == 0;
    }

    private void add(String parent, int optional, int nesting) {
        checkNesting(nesting);
        SchemaElement element = schema.next();
        String name = parent + element.getName();
        int depth = optional + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
        boolean repeated = element.getRepetition_type() == FieldRepetitionType.REPEATED;
        String annotation = FieldTypes.annotation(element);
        if (!repeated && isLeaf(element)) {
            fields.add(new Field(name, FieldTypes.of(element, name, metadata), element, leaves++, depth));
        } else if (!repeated && annotation.isEmpty()) {
            fields.add(new Field(name, FieldType.refused("structs").used(FieldType.Use.STRUCT), element, -1, depth));
            for (int left = element.getNum_children(); left > 0; left--) {
                add(name + ".", depth, nesting + 1);
            }
        } else {
            fields.add(new Field(name, FieldTypes.unread(repeated ? "LIST" : annotation), element, -1, depth));
            leaves += isLeaf(element) ? 1 : 0;
            for (long left = element.getNum_children(); left > 0; left--) {
                SchemaElement inner = schema.next();
                leaves += isLeaf(inner) ? 1 : 0;
                left += inner.getNum_children();
            }
        }
    }
}
