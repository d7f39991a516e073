package dev.efm.runtime.internal.parallel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A pool of threads whose results come back in the order that they were asked for. */
public final class Workers implements AutoCloseable {
    private final ExecutorService pool;
    private final int threads;

    public Workers(int threads) {
        this.threads = threads;
        this.pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "efm-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    public int threads() {
        return threads;
    }

    /** Applies a function to every item. */
    public <A, B> List<B> map(List<A> items, Function<A, B> function) {
        List<B> results = new ArrayList<>();
        stream(items.iterator(), function, Integer.MAX_VALUE).forEachRemaining(results::add);
        return results;
    }

    /** Applies a function to items lazily, holding at most {@code ahead} results that are not yet taken. */
    public <A, B> Iterator<B> stream(Iterator<A> items, Function<A, B> function, int ahead) {
        Deque<Future<B>> running = new ArrayDeque<>();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !running.isEmpty() || items.hasNext();
            }

            @Override
            public B next() {
                if (pool.isShutdown()) {
                    throw new IllegalStateException("the model is closed");
                }
                while (running.size() < ahead && items.hasNext()) {
                    A item = items.next();
                    running.add(pool.submit(() -> function.apply(item)));
                }
                return result(running.remove());
            }
        };
    }

    private static <B> B result(Future<B> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for a worker", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
    }

    /** Waits for the tasks under way, since their programs are about to be freed, and drops the rest. */
    @Override
    public void close() {
        pool.shutdownNow().forEach(task -> ((Future<?>) task).cancel(false));
        boolean interrupted = false;
        while (!pool.isTerminated()) {
            try {
                pool.awaitTermination(1, TimeUnit.MINUTES);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
