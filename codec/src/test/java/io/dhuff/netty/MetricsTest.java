package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.channel.SimulatedChannel;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The meters, as Prometheus would scrape them. */
final class MetricsTest extends PairTestBase {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    @Test
    void totalsCoverOpenAndEndedConnections() {
        DhuffContext forServer = watched(forServer().shareCodebook(true));
        long wireBytes = 0;
        for (int connection = 1; connection <= 2; connection++) {
            connect(forClient().build(), forServer);
            trades(0, 10).forEach(client::send);
            server.send("reply");
            server.handler.changeCodebook(TRADES);
            exchange();
            wireBytes += client.handler.sent().wireBytes();
            assertEquals(1, scrape("dhuff_connections{"));
            assertEquals(10 * connection, scrape("dhuff_messages_total{direction=\"received\""));
            server.hangUp();
        }
        assertEquals(0, scrape("dhuff_connections{"));
        assertEquals(2, scrape("dhuff_messages_total{direction=\"sent\""));
        assertEquals(10, scrape("dhuff_message_bytes_total{direction=\"sent\""));
        assertEquals((double) wireBytes, scrape("dhuff_wire_bytes_total{direction=\"received\""));
        assertEquals(2, scrape("dhuff_code_changes_total{direction=\"sent\""));
        assertEquals(2, scrape("dhuff_handshakes_total{outcome=\"success\""));
        assertTrue(!registry.scrape().contains("dhuff_failures"), registry::scrape);
    }

    @Test
    void handshakesAndFailuresAreCountedByCode() {
        DhuffContext forServer = watched(forServer().arities(2));
        open(forClient().arities(3), forServer.toBuilder());
        exchange();
        connect(forClient().build(), forServer);
        client.handler.abort(ErrorCode.BACKLOG_EXCEEDED, "too much");
        exchange();
        connect(forClient().build(), forServer);
        server.handler.abort(ErrorCode.BACKLOG_EXCEEDED, "too much");
        server.channel.runPendingTasks();

        assertEquals(1, scrape("dhuff_handshakes_total{outcome=\"no_common_arity\""));
        assertEquals(2, scrape("dhuff_failures_total{code=\"backlog_exceeded\""));
    }

    @Test
    void aContextDoesNotCountItsParentOrSibling() {
        DhuffContext parent = forServer().build();
        DhuffContext watched = watched(parent.toBuilder());
        connect(forClient().build(), parent);
        connect(forClient().build(), parent.toBuilder().build());
        connect(forClient().build(), watched);
        assertEquals(1, scrape("dhuff_handshakes_total{outcome=\"success\""));
    }

    @Test
    void aLineShowsItsNoiseAndItsResends() {
        create(forClient().carrier(Carrier.LEVELS).build(), watched(forServer().carrier(Carrier.LEVELS)));
        client.channel
                .pipeline()
                .addFirst(SimulatedChannel.builder().snrDb(20).build().newHandler());
        client.start();
        server.start();
        exchange();
        server.send(noise(2000));
        server.takeOutput(); // It is lost.
        for (int step = 0; step < 20 && client.messages.isEmpty(); step++) {
            server.advance(Duration.ofMillis(200));
            client.advance(Duration.ofMillis(200));
            exchange();
        }
        assertEquals(List.of(noise(2000)), client.messages);
        assertEquals(20, scrape("dhuff_line_snr_decibels{"), 1);
        assertTrue(scrape("dhuff_line_resends_total{") > 0);
        assertTrue(scrape("dhuff_line_blocks_total{") > scrape("dhuff_line_resends_total{"));
    }

    @Test
    void twoContextsInOneRegistryNeedTagsOfTheirOwn() {
        new DhuffMetrics(forServer().build(), "port", "1").bindTo(registry);
        new DhuffMetrics(forServer().build(), "port", "2").bindTo(registry);
        DhuffMetrics clash = new DhuffMetrics(forServer().build(), "port", "2");
        assertThrows(IllegalArgumentException.class, () -> clash.bindTo(registry));
    }

    private DhuffContext watched(DhuffContext.Builder builder) {
        DhuffContext context = builder.build();
        new DhuffMetrics(context).bindTo(registry);
        return context;
    }

    private double scrape(String start) {
        String page = registry.scrape();
        List<String> lines = page.lines().filter(line -> line.startsWith(start)).toList();
        assertEquals(1, lines.size(), page);
        return Double.parseDouble(lines.get(0).substring(lines.get(0).lastIndexOf(' ')));
    }
}
