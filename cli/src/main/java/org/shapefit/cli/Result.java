package org.shapefit.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.scoring.internal.Json;

/** What a command prints: text for people, or one JSON object. Warnings go to standard error either way. */
final class Result {
    static final String JSON = "Print one JSON object and nothing else.";

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final List<String> warnings;

    Result(long rows, long dropped, List<String> warnings) {
        this.warnings = warnings;
        fields.put("rows", rows);
        fields.put("dropped", dropped);
        fields.put("warnings", warnings);
    }

    /** Adds a key. The value is a string, number, boolean, double[], list or map. */
    Result put(String key, Object value) {
        fields.put(key, value);
        return this;
    }

    void print(Console console, boolean json, Supplier<String> text) throws IOException {
        warnings.forEach(console::warn);
        if (console.isTaken()) {
            console.status().end();
        }
        fields.put("warnings", console.warnings());
        PrintWriter out = console.isTaken() ? console.err() : console.out();
        if (json) {
            Json.write(fields, out);
        } else {
            out.print(text.get());
        }
    }

    /** Returns a result's text without its warnings, which go to standard error instead. */
    static String withoutWarnings(Object result) {
        return result.toString()
                .lines()
                .filter(line -> !line.startsWith("Warning: "))
                .map(line -> Spelling.printable(line) + "\n")
                .collect(Collectors.joining());
    }
}
