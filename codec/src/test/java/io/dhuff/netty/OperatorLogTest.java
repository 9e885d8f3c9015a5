package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class OperatorLogTest extends PairTestBase {
    private final Logger logger = Logger.getLogger(DhuffContext.class.getName());
    private final Logger refusals = Logger.getLogger(logger.getName() + ".historyRefused");
    private final InternalLoggerFactory factory = InternalLoggerFactory.getDefaultFactory();
    private final List<String> warnings = new ArrayList<>();

    @BeforeEach
    void listen() {
        InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
        logger.setFilter(record -> !warnings.add(record.getMessage()));
        refusals.setFilter(logger.getFilter());
    }

    @AfterEach
    void restore() {
        logger.setFilter(null);
        refusals.setFilter(null);
        InternalLoggerFactory.setDefaultFactory(factory);
    }

    @Test
    void anUnsharedCodebookIsReportedOnceOnEachSide() {
        DhuffContext forClient = forClient().build();
        DhuffContext forServer = forServer().codebook(TRADES).build();
        connect(forClient, forServer);
        connect(forClient, forServer);
        assertEquals(2, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).startsWith("A peer's codebook is not in use"), warnings::toString);
        assertTrue(warnings.get(1).contains("or set shareCodebook(true)"), warnings::toString);
    }

    @Test
    void historyThatFindsNoRoomIsReportedOnceOnEachSide() {
        DhuffContext forClient = forClient().history(4096).build();
        DhuffContext forServer = forServer().peerHistoryMemory(0).build();
        connect(forClient, forServer);
        connect(forClient, forServer);
        assertEquals(2, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).startsWith("A peer refused history"), warnings::toString);
        assertTrue(warnings.get(1).contains("raise peerHistoryMemory"), warnings::toString);
    }

    @Test
    void aCodebookThatSavesNothingIsReported() {
        connect(forClient().codebook(TRADES), forServer().codebook(TRADES));
        for (int i = 0; i < 40; i++) {
            client.send(noise(60_000));
        }
        assertEquals(1, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).contains("It has sent 100% of their size"), warnings::toString);
    }

    @Test
    void nothingIsSaidWhileAllIsWell() {
        connect(forClient(), forServer().codebook(TRADES).shareCodebook(true));
        String message = String.join("", trades(0, 1000));
        for (int i = 0; i < 40; i++) {
            server.send(message);
        }
        connect();
        assertEquals(List.of(), warnings);
    }
}
