package org.shapefit.io.internal.parquet;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.scoring.internal.JsonInput;

/** Part of the JSON that another program left in a footer. What is absent, or of another kind, is empty. */
record JsonValue(@Nullable Object value) {
    static JsonValue parse(String text) {
        // Python writes NaN.
        try (JsonParser json = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .createParser(text)) {
            return new JsonValue(json.nextToken() == null ? null : JsonInput.parse(json));
        } catch (IOException fault) {
            throw new IllegalArgumentException("its description of the columns is not JSON", fault);
        }
    }

    JsonValue get(String key) {
        return new JsonValue(value instanceof Map<?, ?> map ? map.get(key) : null);
    }

    List<JsonValue> items() {
        return value instanceof List<?> list ? list.stream().map(JsonValue::new).toList() : List.of();
    }

    /** Returns a string, or a boolean as a word. */
    String text() {
        return value instanceof String text ? text : "";
    }

    double number() {
        return value instanceof Double number ? number : Double.NaN;
    }
}
