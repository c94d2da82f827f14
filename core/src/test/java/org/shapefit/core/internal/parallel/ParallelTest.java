package org.shapefit.core.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ParallelTest {
    /** Far longer than any of these takes; it only turns a hang into a failure. */
    private static final long PATIENCE = 60;

    @Test
    void workEndsThoughEveryThreadOfTheCommonPoolIsBlocked() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        Runnable blocked = () -> await(release);
        try {
            for (int k = 0; k <= ForkJoinPool.getCommonPoolParallelism(); k++) {
                ForkJoinPool.commonPool().execute(blocked);
            }
            CompletableFuture<List<Integer>> squares = new CompletableFuture<>();
            new Thread(() -> squares.complete(Parallel.map(4, i -> {
                        // Other work lands on top of our helper in the queue, so the helper cannot be taken back.
                        ForkJoinPool.commonPool().execute(blocked);
                        return i * i;
                    })))
                    .start();
            assertThat(squares.get(PATIENCE / 2, TimeUnit.SECONDS)).containsExactly(0, 1, 4, 9);
        } finally {
            release.countDown();
        }
    }

    @Test
    void anInterruptStopsNestedWorkOnEveryThread() throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        AtomicInteger busy = new AtomicInteger();
        CompletableFuture<Boolean> flagKept = new CompletableFuture<>();
        Thread caller = new Thread(() -> {
            try {
                Parallel.forEach(2, outer -> {
                    busy.incrementAndGet();
                    try {
                        Parallel.forEach(Integer.MAX_VALUE, inner -> started.countDown());
                    } finally {
                        busy.decrementAndGet();
                    }
                });
            } catch (CancellationException stopped) {
                flagKept.complete(Thread.currentThread().isInterrupted());
            }
        });
        caller.start();
        await(started);
        caller.interrupt();
        assertThat(flagKept.get(PATIENCE, TimeUnit.SECONDS)).isTrue();
        assertThat(ForkJoinPool.commonPool().awaitQuiescence(PATIENCE, TimeUnit.SECONDS))
                .isTrue();
        assertThat(busy).hasValue(0);
    }

    @Test
    void theFirstFailureIsThrownEvenIfItIsAnError() {
        assertThatThrownBy(() -> Parallel.forEach(100, i -> {
                    if (i >= 7) {
                        throw new StackOverflowError("task " + i);
                    }
                }))
                .hasMessage("task 7");
    }

    private static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(PATIENCE, TimeUnit.SECONDS)).isTrue();
        } catch (InterruptedException interrupt) {
            throw new AssertionError(interrupt);
        }
    }
}
