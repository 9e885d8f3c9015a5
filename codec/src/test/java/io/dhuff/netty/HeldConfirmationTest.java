package io.dhuff.netty;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.channel.ChannelFuture;
import java.util.List;
import org.junit.jupiter.api.Test;

final class HeldConfirmationTest extends PairTestBase {
    @Test
    void confirmationWaitsUntilItIsLetGo() {
        connect();
        server.onCallback = name -> server.handler.holdConfirmations(true);
        client.send("one");
        ChannelFuture confirmed = client.handler.confirm();
        exchange();
        assertEquals(List.of("one"), server.messages);
        assertFalse(confirmed.isDone());

        server.handler.holdConfirmations(false);
        exchange();
        assertTrue(confirmed.isSuccess());
    }

    @Test
    void lettingGoConfirmsNothingThatIsStillUndelivered() {
        connect();
        server.onCallback = name -> {
            server.handler.holdConfirmations(true);
            server.channel.config().setAutoRead(false);
        };
        client.send("one");
        ChannelFuture first = client.handler.confirm();
        client.send("two");
        ChannelFuture second = client.handler.confirm();
        exchange();

        server.handler.holdConfirmations(false);
        exchange();
        assertEquals(List.of("one"), server.messages);
        assertTrue(first.isSuccess());
        assertFalse(second.isDone());
    }
}
