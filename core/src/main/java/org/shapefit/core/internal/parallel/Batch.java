package org.shapefit.core.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Numbered tasks that any number of threads take from. The caller takes them too, and waits only for those that another
 * thread is running, so a helper that a busy pool never starts holds nothing up.
 */
final class Batch {
    private final int count;

    /** Dropped at the end, since a helper may stay queued long after. */
    private @Nullable IntConsumer task;

    private int next;
    private int running;
    private int firstFailed = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Batch(int count, IntConsumer task) {
        this.count = count;
        this.task = task;
    }

    /** Runs tasks until none is left to start. */
    void work() {
        while (true) {
            int index;
            IntConsumer own;
            synchronized (this) {
                if (next == count || task == null) {
                    return;
                }
                index = next++;
                own = task;
                running++;
            }
            Throwable thrown = null;
            try {
                own.accept(index);
            } catch (RuntimeException | Error fault) {
                thrown = fault;
            }
            done(index, thrown);
        }
    }

    private synchronized void done(int index, @Nullable Throwable thrown) {
        if (thrown != null && index < firstFailed) {
            firstFailed = index;
            failure = thrown;
            next = count;
        }
        if (--running == 0) {
            notifyAll();
        }
    }

    /** Waits for the tasks that have started, and throws what the first to fail threw. */
    synchronized void finish() {
        while (running > 0) {

            try {
                wait();
            } catch (InterruptedException interrupt) {
                task = null;
                Thread.currentThread().interrupt();
                throw new CancellationException("the thread was interrupted");
            }
        }
        task = null;
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException fault) {
            throw fault;
        }
    }

    /** Says whether the caller has gone, so that tasks still running should stop. */
    synchronized boolean isAbandoned() {
        return task == null;
    }
}
