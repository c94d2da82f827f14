package org.shapefit.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Turns a partition's items into results, a batch at a time, so that the partition is never held whole. */
final class Batches<T, R> implements Iterator<R> {
    private final Iterator<T> items;
    private final int size;
    private final Work<T, R> work;
    private Iterator<R> results = Collections.emptyIterator();
    private long before;

    /** The work on one batch, given how many items came before it. */
    interface Work<T, R> {
        List<R> apply(List<T> batch, long before) throws IOException;
    }

    Batches(Iterator<T> items, int size, Work<T, R> work) {
        this.items = items;
        this.size = size;
        this.work = work;
    }

    @Override
    public boolean hasNext() {
        while (!results.hasNext() && items.hasNext()) {
            List<T> batch = new ArrayList<>();
            while (batch.size() < size && items.hasNext()) {
                batch.add(items.next());
            }
            try {
                results = work.apply(batch, before).iterator();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            before += batch.size();
        }
        return results.hasNext();
    }

    @Override
    public R next() {
        if (!hasNext()) {
            throw new java.util.NoSuchElementException();
        }
        return results.next();
    }
}
