package io.dhuff.cli.perf.result;

import io.dhuff.channel.ChannelTheory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the streams of one test together for an {@link Observer}. Event loops call it; the work is done on the
 * reporting thread, so a slow terminal holds back no traffic.
 */
public final class Ledger {
    /** What is known of a stream only at its end. */
    public record Closing(
            Sent sent,
            @Nullable Reception reception,
            Cpu localCpu,
            Cpu remoteCpu,
            @Nullable Latency latency) {
        public Closing with(Latency measured) {
            return new Closing(sent, reception, localCpu, remoteCpu, measured);
        }
    }

    private static final class Account {
        final Queue<Span> unreported = new ArrayDeque<>();
        Start.@Nullable Stream stream;
        Span total = Span.EMPTY;

        @Nullable
        Closing closing;

        Start.Stream stream() {
            return Objects.requireNonNull(stream);
        }
    }

    private final Plan plan;
    private final Observer observer;
    private final Executor reporter;
    private final List<Account> accounts;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private final CompletableFuture<Void> started = new CompletableFuture<>();
    private final AtomicInteger closedCount = new AtomicInteger();
    private @Nullable Start start;
    private @Nullable String serverOutput;

    public Ledger(Plan plan, Observer observer, Executor reporter) {
        this.plan = plan;
        this.observer = observer;
        this.reporter = reporter;
        accounts = Stream.generate(Account::new).limit(plan.connections()).toList();
    }

    public Plan plan() {
        return plan;
    }

    /** Completes on the reporting thread, once every connection is set up. */
    public CompletableFuture<Void> started() {
        return started;
    }

    /** Completes on the reporting thread, after the observer has heard. */
    public CompletableFuture<Outcome> outcome() {
        return outcome;
    }

    public void connected(int connection, Start.Stream stream) {
        post(() -> {
            accounts.get(connection).stream = stream;
            if (accounts.stream().allMatch(account -> account.stream != null)) {
                start = new Start(plan, accounts.stream().map(Account::stream).toList());
                observer.started(start);
                started.complete(null);
            }
        });
    }

    public void interval(int connection, Span measured) {
        post(() -> {
            Account account = accounts.get(connection);
            Span span = withTheory(measured);
            account.unreported.add(span);
            if (!span.omitted()) {
                account.total = account.total.plus(span);
            }
            reportIntervals();
        });
    }

    public void serverPrinted(String output) {
        post(() -> serverOutput = output);
    }

    /** How many connections have not been {@link #closed} yet. */
    public int openCount() {
        return plan.connections() - closedCount.get();
    }

    public void closed(int connection, Closing closing) {
        closedCount.incrementAndGet();
        post(() -> {
            accounts.get(connection).closing = closing;
            reportIntervals();
            if (accounts.stream().allMatch(account -> account.closing != null)) {
                end(null);
            }
        });
    }

    /** The first failure ends the test. One after its end changes nothing. */
    public void failed(String reason) {
        post(() -> end(reason));
    }

    private void post(Runnable task) {
        reporter.execute(() -> {
            if (!outcome.isDone()) {
                task.run();
            }
        });
    }

    /** Theory is worked out for each interval, since the arity may change. */
    private Span withTheory(Span span) {
        Double snrDb = plan.simulation().snrDb() != null ? plan.simulation().snrDb() : span.snrDb();
        if (snrDb == null) {
            return span;
        }
        double errors = span.counts().digitsChecked() * ChannelTheory.symbolErrorRate(span.arity(), snrDb);
        return new Span(
                span.startNanos(), span.endNanos(), span.omitted(), span.counts(), span.arity(), span.snrDb(), errors);
    }

    /** An interval is reported once every stream that still runs has given its part. */
    private void reportIntervals() {
        while (start != null
                && accounts.stream().allMatch(account -> !account.unreported.isEmpty() || account.closing != null)) {
            List<Flow.Part> parts = new ArrayList<>();
            for (Account account : accounts) {
                if (!account.unreported.isEmpty()) {
                    parts.add(new Flow.Part(account.stream(), account.unreported.remove(), Sent.NONE, null));
                }
            }
            if (parts.isEmpty()) {
                return;
            }
            observer.interval(Flow.group(parts));
        }
    }

    private void end(@Nullable String error) {
        Outcome result = start == null ? Outcome.failure(Objects.requireNonNull(error)) : totals(error);
        observer.ended(result);
        outcome.complete(result);
    }

    private Outcome totals(@Nullable String error) {
        List<Flow.Part> parts = new ArrayList<>();
        Latency latency = null;
        Closing any = new Closing(Sent.NONE, null, Cpu.NONE, Cpu.NONE, null);
        for (Account account : accounts) {
            Closing closing = account.closing;
            if (closing == null) {
                parts.add(new Flow.Part(account.stream(), account.total, Sent.NONE, null));
                continue;
            }
            any = closing;
            parts.add(new Flow.Part(account.stream(), account.total, closing.sent(), closing.reception()));
            if (closing.latency() != null) {
                latency = latency == null ? closing.latency() : latency.plus(closing.latency());
            }
        }
        return new Outcome(start, Flow.group(parts), latency, any.localCpu(), any.remoteCpu(), serverOutput, error);
    }
}
