package org.shapefit.core.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/** The names of a vector's parameters. */
public final class Names {
    private Names() {}

    /** Returns a copy of some names, unless one is there twice. */
    public static List<String> checked(List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new IllegalArgumentException("two parameters are named " + Spelling.quote(name));
            }
        }
        return List.copyOf(names);
    }

    /** Returns the names, which must be this many; or if there are none, names by position. */
    public static List<String> complete(List<String> names, int size) {
        Checks.require(
                names.isEmpty() || names.size() == size,
                "there are names for " + Spelling.count(names.size(), "parameter") + ", but the start has " + size);
        return names.isEmpty()
                ? IntStream.range(0, size).mapToObj(j -> "theta[" + j + "]").toList()
                : names;
    }

    /** Returns a name's position. Spaces after commas may be added. */
    public static int index(List<String> names, String name) {
        int index = names.contains(name) ? names.indexOf(name) : names.indexOf(name.replace(", ", ","));
        if (index < 0) {
            throw new IllegalArgumentException(Spelling.unknown("parameter", name, names));
        }
        return index;
    }

    /** Lays out some columns of numbers, with a row for each name. */
    public static String table(List<String> names, List<String> headings, double[]... columns) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of(""), headings.stream()).toList());
        for (int j = 0; j < names.size(); j++) {
            int row = j;
            rows.add(Stream.concat(
                            Stream.of(Spelling.printable(names.get(j))),
                            Arrays.stream(columns).map(column -> Spelling.rounded(column[row])))
                    .toList());
        }
        return Spelling.columns(rows);
    }
}
