package org.shapefit.io.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** A value read from JSON, with its path for messages. Every accessor refuses a value of the wrong kind. */
record Tree(String path, @Nullable Object value) {
    static Tree read(InputStream stream) throws IOException {
        try (JsonParser json = JsonFactory.builder()
                .enable(com.fasterxml.jackson.core.StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build()
                .createParser(stream)) {
            Object root = json.nextToken() == null ? null : parse(json);
            Checks.require(json.nextToken() == null, "text follows the model");
            return new Tree("", root);
        }
    }

    private static @Nullable Object parse(JsonParser json) throws IOException {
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

    IllegalArgumentException wrong(String wanted) {
        return new IllegalArgumentException(Spelling.quote(path) + " must be " + wanted);
    }

    boolean has(String key) {
        return value instanceof Map<?, ?> map && map.get(key) != null;
    }

    Tree get(String key) {
        if (!(value instanceof Map<?, ?> map)) {
            throw wrong("an object");
        }
        return new Tree(path + "/" + key, map.get(key));
    }

    List<Tree> list() {
        if (!(value instanceof List<?> list)) {
            throw wrong("a list");
        }
        return IntStream.range(0, list.size())
                .mapToObj(i -> new Tree(path + "/" + i, list.get(i)))
                .toList();
    }

    String text() {
        if (!(value instanceof String text)) {
            throw wrong("text");
        }
        return text;
    }

    List<String> texts() {
        return list().stream().map(Tree::text).toList();
    }

    double number() {
        if (!(value instanceof Double number && Double.isFinite(number))) {
            throw wrong("a finite number");
        }
        return number;
    }

    double number(String key, double absent) {
        return has(key) ? get(key).number() : absent;
    }

    double[] numbers() {
        if (!(value instanceof List<?> list
                && list.stream().allMatch(item -> item instanceof Double number && Double.isFinite(number)))) {
            throw wrong("a list of finite numbers");
        }
        return Vectors.of(list.size(), i -> (Double) list.get(i));
    }

    double[] numbers(int length) {
        return Checks.length(Spelling.quote(path), numbers(), length);
    }

    double[][] matrix(int columns) {
        return list().stream().map(row -> row.numbers(columns)).toArray(double[][]::new);
    }
}
