package io.dhuff.internal.carrier;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.internal.line.FormatSniffer;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.modem.live.LiveModem;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a {@link LiveModem} on a channel: as 16-bit samples, which leave at the sample rate for as long as it is open. */
final class ModemFrontEnd implements FrontEnd, Endless {
    /** A peer on plain levels opens with a block that is shorter than this in any format. */
    private static final int SNIFFED_BYTES = 16 << 10;

    private final Line line;
    private final ByteBufAllocator allocator;
    private final int maxBytesInChannel;
    private final LiveModem modem;
    private final Pacer pacer;
    private final ModemSamples input = new ModemSamples();
    private final float[] heard = new float[2048];
    private final float[] played;
    private @Nullable FormatSniffer sniffer = new FormatSniffer();
    private int sniffedBytes;

    ModemFrontEnd(Line line, ModemOptions options, ByteBufAllocator allocator) {
        this.line = line;
        this.allocator = allocator;
        modem = new LiveModem(line, options.sampleRate(), options.server());
        pacer = new Pacer(options.sampleRate(), options.channelHasClock());
        played = new float[pacer.portionSamples()];
        // A device must be kept just busy. Any other channel may take a second to complete a write, as a simulated
        // delay does.
        maxBytesInChannel = Short.BYTES * (options.channelHasClock() ? 3 * played.length : options.sampleRate());
    }

    @Override
    public void receive(ByteBuffer bytes, long nowNanos) {
        refusePlainLevels(bytes);
        while (bytes.hasRemaining()) {
            int count = input.read(bytes, heard);
            modem.hear(Arrays.copyOf(heard, count));
        }
    }

    @Override
    public boolean wantsInput() {
        return modem.wantsSamples();
    }

    @Override
    public boolean digest(long nowNanos) {
        return modem.step(nowNanos);
    }

    @Override
    public @Nullable Supplier<Runnable> takeSlowWork() {
        return modem.takeSlowWork();
    }

    @Override
    public boolean awaitsSlowWork() {
        return modem.awaitsSlowWork();
    }

    private void refusePlainLevels(ByteBuffer bytes) {
        if (sniffer == null) {
            return;
        }
        if (sniffer.sniff(bytes) != null) {
            sniffer = null;
            throw new DhuffException(
                    ErrorCode.CARRIER_MISMATCH, "the peer uses levels without the modem; this side uses the modem");
        }
        sniffedBytes += bytes.remaining();
        sniffer = sniffedBytes < SNIFFED_BYTES ? sniffer : null;
    }

    @Override
    public void endOfInput() {
        modem.endOfInput();
    }

    @Override
    public @Nullable ByteBuf takeOutput(long nowNanos) {
        if (!pacer.take(nowNanos)) {
            return null;
        }
        modem.play(played, nowNanos);
        int size = Short.BYTES * played.length;
        ByteBuf out = allocator.ioBuffer(size);
        ModemSamples.write(played, played.length, out.nioBuffer(0, size));
        return out.writerIndex(size);
    }

    @Override
    public long outputDueNanos() {
        return pacer.dueNanos();
    }

    @Override
    public long lastProgressNanos() {
        return modem.progressNanos();
    }

    @Override
    public void checkAlive(long nowNanos) {
        modem.checkAlive(nowNanos);
    }

    @Override
    public void explainSilence(String event) {
        modem.explainSilence(event);
    }

    @Override
    public LineStats stats() {
        return line.stats(modem.stats());
    }

    @Override
    public int maxBytesInChannel() {
        return maxBytesInChannel;
    }

    @Override
    public boolean hangUp(long nowNanos) {
        return modem.hangUp(nowNanos);
    }

    @Override
    public boolean hasPeerHungUp() {
        return modem.hasPeerLeft();
    }
}
