package org.shapefit.glm.internal.data;

import java.util.AbstractMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a range of rows, each copied when it is first read. So a pass over one column costs the same however
 * many the model has. It is for one thread, and is never sent anywhere.
 */
final class BlockColumns extends AbstractMap<String, Column> {
    private final Map<String, Column> whole;
    private final int from;
    private final int to;
    private final IdentityHashMap<Column, Column> copied = new IdentityHashMap<>();

    BlockColumns(Map<String, Column> whole, int from, int to) {
        this.whole = whole;
        this.from = from;
        this.to = to;
    }

    int startIn(Map<String, Column> other) {
        return Frame.isSame(whole, other) ? from : -1;
    }

    private Column copy(Column column) {
        return copied.computeIfAbsent(column, own -> own.slice(from, to));
    }

    @Override
    public @Nullable Column get(@Nullable Object name) {
        Column column = whole.get(name);
        return column == null ? null : copy(column);
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return whole.containsKey(name);
    }

    @Override
    public Set<Entry<String, Column>> entrySet() {
        Map<String, Column> all = new LinkedHashMap<>();
        whole.forEach((name, column) -> all.put(name, copy(column)));
        return all.entrySet();
    }
}
