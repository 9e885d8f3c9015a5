package example;

import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffMetrics;
import io.dhuff.server.DhuffServer;
import io.dhuff.server.ServerCall;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One port: dhuff clients ask for quotes, and plain HTTP clients, such as Prometheus, get the metrics. */
final class PriceServer {
    /** Clients use this too. */
    static final Route<Symbol, Quote> QUOTE = Route.of("prices.Quote", Symbol.parser(), Quote.parser());

    private static final Map<String, Long> CENTS = Map.of("TEA", 412L, "RICE", 97L);

    private PriceServer() {}

    static DhuffServer start(DhuffContext context, int port) throws IOException {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new DhuffMetrics(context).bindTo(registry);
        return DhuffServer.builder()
                .context(context)
                .route(QUOTE, PriceServer::quote)
                .plainClients(channel -> channel.pipeline().addLast(new HttpServerCodec(), new MetricsPage(registry)))
                .bind(port);
    }

    private static CompletableFuture<Quote> quote(ServerCall call, Symbol symbol) {
        Long cents = CENTS.get(symbol.getName());
        if (cents == null) {
            throw new RequestException(Status.NOT_FOUND, "no such symbol");
        }
        return CompletableFuture.completedFuture(
                Quote.newBuilder().setCents(cents).build());
    }
}
