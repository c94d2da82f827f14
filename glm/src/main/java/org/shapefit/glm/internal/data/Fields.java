package org.shapefit.glm.internal.data;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object under construction, in the order of its keys. */
public final class Fields {
    private final Map<String, Object> map = new LinkedHashMap<>();

    /** Adds a key, unless the value is null or a number that is not finite. */
    public Fields put(String key, @Nullable Object value) {
        if (value != null && !(value instanceof Double number && !Double.isFinite(number))) {
            map.put(key, value);
        }
        return this;
    }

    /** Returns the object. */
    public Map<String, Object> map() {
        return map;
    }
}
