package org.shapefit.glm.internal.data;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shapefit.core.internal.check.Checks;

/** Reads a list of records, with a column for each component. */
public final class RecordColumns {
    private RecordColumns() {}

    /** Returns their columns, in the order of the components. */
    public static Frame of(List<? extends Record> records) {
        Checks.require(!records.isEmpty(), "the list has no records, so its columns are not known");
        Class<?> type = typeOf(records);
        Map<String, Column> columns = new LinkedHashMap<>();
        for (RecordComponent component : type.getRecordComponents()) {
            columns.put(component.getName(), column(records, component));
        }
        return Frame.of(records.size(), columns);
    }

    private static Class<?> typeOf(List<? extends Record> records) {
        int row = 0;
        for (Record one : records) {
            if (one == null) {
                throw new IllegalArgumentException("row index " + row + ": the record is null");
            }
            Class<?> first = records.get(0).getClass();
            if (!one.getClass().equals(first)) {
                throw new IllegalArgumentException("row index " + row + ": the record is a "
                        + one.getClass().getName() + ", but the first is a " + first.getName());
            }
            row++;
        }
        return records.get(0).getClass();
    }

    private static Column column(List<? extends Record> records, RecordComponent component) {
        Method accessor = component.getAccessor();
        // A record is often private or local. Where this is not allowed, the call below says so.
        accessor.trySetAccessible();
        TypedColumn column = new TypedColumn(component.getName());
        int row = 0;
        for (Record one : records) {
            try {
                column.add(accessor.invoke(one));
            } catch (IllegalAccessException closed) {
                throw new IllegalArgumentException(notOpen(component), closed);
            } catch (InvocationTargetException thrown) {
                throw column.failed(row, Objects.requireNonNullElse(thrown.getCause(), thrown));
            }
            row++;
        }
        return column.build();
    }

    private static String notOpen(RecordComponent component) {
        Class<?> type = component.getDeclaringRecord();
        return "the record " + type.getName() + " cannot be read from outside its " + type.getModule()
                + ". Add 'opens " + type.getPackageName()
                + " to org.shapefit.glm;' to its module-info.java, or give the columns as functions:"
                + " Table.builder().add(\"" + component.getName() + "\", rows, " + type.getSimpleName() + "::"
                + component.getName() + ")";
    }
}
