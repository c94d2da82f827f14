package org.shapefit.io.internal;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user said about a file.
 *
 * @param columns the columns to read, or none for all
 * @param decimalMark 0 to find it from the file
 * @param separator 0 to find it from the file
 */
public record ReadOptions(List<String> columns, @Nullable Charset encoding, char decimalMark, char separator) {
    /** Everything found from the file. */
    public static final ReadOptions NONE = new ReadOptions(List.of(), null, (char) 0, (char) 0);
}
