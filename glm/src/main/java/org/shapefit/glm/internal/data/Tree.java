package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** A value read from JSON, with its path for messages. Every accessor refuses a value of the wrong kind. */
public record Tree(String path, @Nullable Object value) {
    /** Returns the error for a value that is not what was wanted. */
    public IllegalArgumentException wrong(String wanted) {
        return new IllegalArgumentException(Spelling.quote(path) + " must be " + wanted);
    }

    /** Says whether an object has a value under a key. */
    public boolean has(String key) {
        return value instanceof Map<?, ?> map && map.get(key) != null;
    }

    /** Returns an object's value under a key. */
    public Tree get(String key) {
        if (!(value instanceof Map<?, ?> map)) {
            throw wrong("an object");
        }
        return new Tree(path + "/" + key, map.get(key));
    }

    /** Returns a list's items. */
    public List<Tree> list() {
        if (!(value instanceof List<?> list)) {
            throw wrong("a list");
        }
        return Lists.of(list.size(), i -> new Tree(path + "/" + i, list.get(i)));
    }

    /** Returns the items of an object's list under a key; none if it has no such key. */
    public List<Tree> list(String key) {
        return has(key) ? get(key).list() : List.of();
    }

    /** Returns text. */
    public String text() {
        if (!(value instanceof String text)) {
            throw wrong("text");
        }
        return text;
    }

    /** Returns an object's text under a key, or null if it has none. */
    public @Nullable String text(String key) {
        return has(key) ? get(key).text() : null;
    }

    /** Returns a list of texts. */
    public List<String> texts() {
        return Lists.map(list(), Tree::text);
    }

    /** Returns a finite number. */
    public double number() {
        if (!(value instanceof Double number && Double.isFinite(number))) {
            throw wrong("a finite number");
        }
        return number;
    }

    /** Returns an object's number under a key, or else a default. */
    public double number(String key, double absent) {
        return has(key) ? get(key).number() : absent;
    }

    /** Returns a list of finite numbers. */
    public double[] numbers() {
        if (!(value instanceof List<?> list
                && list.stream().allMatch(item -> item instanceof Double number && Double.isFinite(number)))) {
            throw wrong("a list of finite numbers");
        }
        return Vectors.of(list.size(), i -> (Double) list.get(i));
    }

    /** Returns a list of this many finite numbers. */
    public double[] numbers(int length) {
        return Checks.length(Spelling.quote(path), numbers(), length);
    }

    /** Returns a list of rows of this length. */
    public double[][] matrix(int columns) {
        return list().stream().map(row -> row.numbers(columns)).toArray(double[][]::new);
    }

    /** Returns the constant that some text names, given the word for one. */
    public <E extends Enum<E>> E constant(Class<E> type, String noun) {
        return Spelling.constant(type, noun, text());
    }
}
