package io.dhuff.netty;

import io.dhuff.internal.session.Job;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The default threads for work that must not run on an event loop. They are daemons, and end when idle. */
final class Workers {
    private static final Executor TABLES = pool("dhuff-tables");
    private static final Executor TRAINING = pool("dhuff-training");

    private Workers() {}

    static Executor of(Job job) {
        return job.isTraining() ? TRAINING : TABLES;
    }

    /** A connection queues at most five jobs, so the queue needs no bound of its own. */
    private static Executor pool(String name) {
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 4);
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads,
                threads,
                10,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                new DefaultThreadFactory(name, true));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
