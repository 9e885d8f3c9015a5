package io.dhuff.internal.line;

import io.dhuff.LineStats;
import io.dhuff.ModemStats;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.LineMeter;
import io.dhuff.internal.line.rate.ModemRateControl;
import io.dhuff.internal.sample.PeakCapacity;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line's figures at one moment. */
final class Snapshot implements LineStats {
    record Sent(BlockHeader fullBlock, double peerSnrDb, long samples, long blocks, long blocksResent) {}

    record Received(
            BlockHeader typicalBlock,
            double contentBits,
            long digitsChecked,
            long digitErrors,
            long blocks,
            long blocksCorrected,
            long blocksLost) {}

    private final Sent sent;
    private final Received received;
    private final long samplesReceived;
    private final double snrDb;
    private final double gain;
    private final double offset;
    private final long[] histogram;
    private final @Nullable ModemStats modem;

    Snapshot(Sent sent, Received received, long samplesReceived, LineMeter meter, @Nullable ModemStats modem) {
        this.modem = modem;
        this.sent = sent;
        this.received = received;
        this.samplesReceived = samplesReceived;
        // Over a modem, a block's start is sent at another scale than its body, and the meter mixes the two.
        snrDb = modem == null || Double.isNaN(modem.snrDb())
                ? meter.snrDb()
                : ModemRateControl.peakSnrDb(
                        modem.snrDb(), received.typicalBlock().arity());
        gain = meter.gain();
        offset = meter.offset();
        histogram = meter.histogram().clone();
    }

    @Override
    public Optional<ModemStats> modem() {
        return Optional.ofNullable(modem);
    }

    @Override
    public int sendArity() {
        return sent.fullBlock().arity();
    }

    @Override
    public int receiveArity() {
        return received.typicalBlock().arity();
    }

    @Override
    public int sendParitySymbols() {
        return 2 * sent.fullBlock().strength();
    }

    @Override
    public int receiveParitySymbols() {
        return 2 * received.typicalBlock().strength();
    }

    @Override
    public double sendLdpcShare() {
        return ldpcShare(sent.fullBlock());
    }

    @Override
    public double receiveLdpcShare() {
        return ldpcShare(received.typicalBlock());
    }

    private static double ldpcShare(BlockHeader block) {
        return (double) (block.bodySamples() - block.digits()) / block.blockSamples();
    }

    @Override
    public double receiveBitsPerSample() {
        return samplesReceived == 0 ? 0 : received.contentBits() / samplesReceived;
    }

    @Override
    public double peakLimitedCapacity() {
        return PeakCapacity.bitsPerSample(snrDb);
    }

    @Override
    public long samplesSent() {
        return sent.samples();
    }

    @Override
    public long samplesReceived() {
        return samplesReceived;
    }

    @Override
    public double snrDb() {
        return snrDb;
    }

    @Override
    public double peerSnrDb() {
        return modem == null ? sent.peerSnrDb() : ModemRateControl.peakSnrDb(sent.peerSnrDb(), sendArity());
    }

    @Override
    public double gain() {
        return gain;
    }

    @Override
    public double offset() {
        return offset;
    }

    @Override
    public long digitsChecked() {
        return received.digitsChecked();
    }

    @Override
    public long digitErrors() {
        return received.digitErrors();
    }

    @Override
    public long blocksSent() {
        return sent.blocks();
    }

    @Override
    public long blocksResent() {
        return sent.blocksResent();
    }

    @Override
    public long blocksReceived() {
        return received.blocks();
    }

    @Override
    public long blocksCorrected() {
        return received.blocksCorrected();
    }

    @Override
    public long blocksLost() {
        return received.blocksLost();
    }

    @Override
    public double symbolErrorRate() {
        return digitsChecked() == 0 ? 0 : (double) digitErrors() / digitsChecked();
    }

    @Override
    public long[] histogram() {
        return histogram.clone();
    }

    @Override
    public double histogramLimit() {
        return LineMeter.HISTOGRAM_LIMIT;
    }

    @Override
    public double[] thresholds() {
        return IntStream.range(0, receiveArity() - 1)
                .mapToDouble(i -> -1 + (2.0 * i + 1) / (receiveArity() - 1))
                .toArray();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "sent %d samples at arity %d, %d blocks (%d resent); received %d samples at arity %d and %.1f dB, %d blocks (%d corrected, %d lost)",
                samplesSent(),
                sendArity(),
                blocksSent(),
                blocksResent(),
                samplesReceived,
                receiveArity(),
                snrDb,
                blocksReceived(),
                blocksCorrected(),
                blocksLost());
    }
}
