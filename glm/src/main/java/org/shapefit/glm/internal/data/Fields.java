package org.shapefit.glm.internal.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;

/** A JSON object under construction, in the order of its keys. */
public final class Fields {
    private final Map<String, Object> map = new LinkedHashMap<>();

    /** Adds a key, unless the value is null or a number that is not finite. An expression is kept as its text. */
    public Fields put(String key, @Nullable Object value) {
        if (value != null && !(value instanceof Double number && !Double.isFinite(number))) {
            map.put(key, plain(value));
        }
        return this;
    }

    private static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return Lists.map(list, Fields::plain);
        }
        return value instanceof Fields fields ? fields.map : value instanceof Expression ? value.toString() : value;
    }

    /** Returns the object. */
    public Map<String, Object> map() {
        return map;
    }
}
