package io.dhuff.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.ByteString;
import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.TieRule;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Heartbeat;
import io.dhuff.internal.proto.UseCode;
import io.dhuff.netty.DhuffCoder;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;

/** Carries out an {@link Attack} on a {@link OneLoopServer}. What is costly to make is made once, beforehand. */
final class HostilePeer {
    private static final int BURST_BYTES = 1 << 18;
    private static final int PHRASES_IN_A_FRAME = 256;

    /** So many changes pass at once. After them a connection is slowed down, so the peer opens another. */
    private static final int CODEBOOK_CHANGES = 16;

    private static final int ARITY_CHANGES = 64;

    private final Codebook codebook = Attack.largestCodebook(0);
    private final List<UseCode> everyArity = new ArrayList<>();
    private final List<Codebook> otherCodebooks = new ArrayList<>();
    private final byte[] hopelessBlocks = CostlyBlocks.samples(true);
    private final byte[] barePreambles = CostlyBlocks.samples(false);

    void prepare(Attack attack) throws NoSuchAlgorithmException {
        while (attack == Attack.LEVELS_ARITY_CHANGES && everyArity.size() < 254) {
            everyArity.add(useCode(3 + everyArity.size()));
        }
        while (attack == Attack.CODEBOOK_CHANGES && otherCodebooks.size() < 4 * CODEBOOK_CHANGES) {
            otherCodebooks.add(Attack.largestCodebook(1L + otherCodebooks.size()));
        }
    }

    void run(Attack attack, int port, BooleanSupplier goOn) throws IOException {
        switch (attack) {
            case NONE -> {}
            case EXPANDING_FRAMES -> flood(attack, port, goOn, frame(Attack.LONGEST_PHRASE.repeat(PHRASES_IN_A_FRAME)));
            case EMPTY_FRAMES -> flood(attack, port, goOn, new byte[] {0});
            case TINY_FRAMES -> flood(attack, port, goOn, frame(Attack.LONGEST_PHRASE));
            case CONTROL_FRAMES ->
                flood(attack, port, goOn, RawPeer.frame(Control.newBuilder().setHeartbeat(Heartbeat.newBuilder())));
            case CODEBOOK_CHANGES -> changeCodebooks(port, goOn);
            case LEVELS_EXPANDING_FRAMES -> floodLine(attack, port, goOn, PHRASES_IN_A_FRAME);
            case LEVELS_EMPTY_FRAMES -> floodLine(attack, port, goOn, 0);
            case LEVELS_ARITY_CHANGES -> changeArities(attack, port, goOn);
            case LEVELS_HOPELESS_BLOCKS -> flood(attack, port, goOn, hopelessBlocks);
            case LEVELS_NEW_CODES -> flood(attack, port, goOn, barePreambles);
            case LEVELS_NOISE -> flood(attack, port, goOn, noise());
        }
    }

    private byte[] frame(String message) {
        return DhuffCoder.of(codebook, 2).encode(message.getBytes(US_ASCII));
    }

    private static byte[] noise() {
        ByteBuffer samples = ByteBuffer.allocate(BURST_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        Random random = new Random(1);
        while (samples.hasRemaining()) {
            samples.putFloat((float) random.nextGaussian());
        }
        return samples.array();
    }

    private void flood(Attack attack, int port, BooleanSupplier goOn, byte[] unit) throws IOException {
        ByteBuffer burst = ByteBuffer.allocate(Math.max(1, BURST_BYTES / unit.length) * unit.length);
        while (burst.hasRemaining()) {
            burst.put(unit);
        }
        try (RawPeer peer = new RawPeer(port, attack.carrier, codebook)) {
            while (goOn.getAsBoolean()) {
                peer.write(burst.array());
            }
        }
    }

    /** Fills the line's window of a million digits with packets of so many zeros, again and again. */
    private void floodLine(Attack attack, int port, BooleanSupplier goOn, int digits) throws IOException {
        byte[] zeros = new byte[digits];
        try (RawPeer peer = new RawPeer(port, attack.carrier, codebook)) {
            while (goOn.getAsBoolean()) {
                for (int sent = 0; sent < 1_000_000; ) {
                    sent += peer.line.outgoing().addDigits(RawPeer.MESSAGE_PACKET, 2, zeros, digits);
                }
                peer.confirm();
            }
        }
    }

    private void changeCodebooks(int port, BooleanSupplier goOn) {
        DhuffContext sharing =
                DhuffContext.forClient().arities(3).shareCodebook(true).build();
        for (int next = 0; goOn.getAsBoolean(); ) {
            try (DhuffClient client = DhuffClient.builder()
                    .context(sharing)
                    .connect(Load.LOOPBACK, port)
                    .join()) {
                for (int i = 0; i < CODEBOOK_CHANGES && goOn.getAsBoolean(); i++) {
                    client.connection()
                            .changeCodebook(otherCodebooks.get(next++ % otherCodebooks.size()))
                            .join();
                }
            }
        }
    }

    /** After each change comes a message, so that the tables for decoding are needed too. */
    private void changeArities(Attack attack, int port, BooleanSupplier goOn) throws IOException {
        for (int next = 0; goOn.getAsBoolean(); ) {
            try (RawPeer peer = new RawPeer(port, attack.carrier, codebook)) {
                for (int i = 0; i < ARITY_CHANGES; i++) {
                    UseCode use = everyArity.get(next++ % everyArity.size());
                    peer.send(Control.newBuilder().setUseCode(use));
                    peer.line.outgoing().addDigits(RawPeer.MESSAGE_PACKET, use.getArity(), new byte[0], 0);
                }
                peer.confirm();
            }
        }
    }

    /** The digest is derived as docs/protocol.md says. */
    private UseCode useCode(int arity) throws NoSuchAlgorithmException {
        int digitBits = Integer.SIZE - Integer.numberOfLeadingZeros(arity - 1);
        int[] lengths = HuffmanCode.builder(arity)
                .ties(TieRule.SHALLOW)
                .maxLength(24 / digitBits)
                .build(codebook.weights())
                .lengths();
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        digest.update((byte) (arity - 1));
        byte[][] phrases = codebook.phrases();
        for (int symbol = 0; symbol < phrases.length; symbol++) {
            digest.update((byte) phrases[symbol].length);
            digest.update(phrases[symbol]);
            digest.update((byte) lengths[symbol]);
        }
        return UseCode.newBuilder()
                .setArity(arity)
                .setDigest(ByteString.copyFrom(digest.digest()))
                .build();
    }
}
