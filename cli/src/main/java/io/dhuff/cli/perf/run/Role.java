package io.dhuff.cli.perf.run;

import io.dhuff.cli.device.DeviceChannel;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.Payload;
import io.dhuff.cli.perf.payload.Verifier;
import io.dhuff.cli.perf.result.Ledger;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Start;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.Terms;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** A connection's place in its test. */
record Role(
        Ledger ledger,
        long cookie,
        int connection,
        @Nullable Corpus corpus) {
    Plan plan() {
        return ledger.plan();
    }

    Payload payload() {
        return plan().payload().open(cookie + connection, corpus);
    }

    Verifier verifier() {
        return new Verifier(payload(), plan().extent().bytes() > 0);
    }

    /** Tells the ledger that the connection is set up, and returns whether this end sends. */
    boolean announce(Dialogue peer, int id) {
        DhuffContext context = peer.link.context();
        boolean reverse = plan().isReverse(connection);
        boolean sends = reverse == context.isServer();
        Terms terms = peer.terms();
        Terms.Direction code = sends ? terms.sending() : terms.receiving();
        ledger.connected(
                connection,
                new Start.Stream(
                        id,
                        reverse,
                        sends,
                        address(peer.channel().localAddress()),
                        address(peer.channel().remoteAddress()),
                        context.carrier(),
                        context.sampleFormat(),
                        code.source() == Terms.Source.BUILT_IN
                                ? "built-in"
                                : code.codebookHash().substring(0, 12),
                        code.historyBytes(),
                        peer.buffers()));
        return sends;
    }

    private static Address address(@Nullable SocketAddress address) {
        if (address instanceof InetSocketAddress) {
            return Address.of(address);
        }
        return new Address(address instanceof DeviceChannel.Name ? address.toString() : "virtual", 0);
    }
}
