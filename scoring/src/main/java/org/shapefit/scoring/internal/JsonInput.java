package org.shapefit.scoring.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.data.Tree;

/** Reads JSON into plain maps, lists, numbers and text, so that loading a file runs no code. */
public final class JsonInput {
    private JsonInput() {}

    static Tree read(InputStream stream, long mostBytes) throws IOException {
        try (JsonParser json = JsonFactory.builder()
                .enable(com.fasterxml.jackson.core.StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build()
                .createParser(limited(stream, mostBytes))) {
            Object root = json.nextToken() == null ? null : parse(json);
            Checks.require(json.nextToken() == null, "text follows the model");
            return new Tree("", root);
        }
    }

    /** Jackson's own limit is newer than the Jackson that Spark 3.5 puts first on the class path. */
    private static InputStream limited(InputStream stream, long mostBytes) {
        return new FilterInputStream(stream) {
            private long total;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                total += count;
                Checks.require(total <= mostBytes, "the text is too long");
                return count;
            }
        };
    }

    /** Returns the value that begins at the parser's current token. */
    public static @Nullable Object parse(JsonParser json) throws IOException {
        switch (json.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> map = new LinkedHashMap<>();
                while (json.nextToken() != JsonToken.END_OBJECT) {
                    String key = json.currentName();
                    json.nextToken();
                    map.put(key, parse(json));
                }
                return map;
            }
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.add(parse(json));
                }
                return list;
            }
            case VALUE_NULL -> {
                return null;
            }
            default -> {
                return json.currentToken().isNumeric() ? (Object) json.getDoubleValue() : json.getText();
            }
        }
    }
}
