package io.dhuff;

import java.util.Optional;

/**
 * What one end of a {@link Carrier#LEVELS levels} connection has measured, at one moment. It is immutable. Counts run
 * from the start of the connection, so an interval is the difference of two snapshots.
 *
 * <p>Only dhuff implements this interface, and later versions may add methods.
 */
public interface LineStats {
    /** {@return how many levels this side sends data on} */
    int sendArity();

    /** {@return how many levels the latest data from the peer came on} */
    int receiveArity();

    /** {@return the Reed-Solomon parity symbols in each codeword of a full block that this side sends} */
    int sendParitySymbols();

    /** {@return the Reed-Solomon parity symbols in each codeword of the longest recent block from the peer} */
    int receiveParitySymbols();

    /** {@return the share of the samples of a full block from this side that are LDPC parity; 0 with Reed-Solomon alone} */
    default double sendLdpcShare() {
        return 0;
    }

    /** {@return the same for the longest recent block from the peer} */
    default double receiveLdpcShare() {
        return 0;
    }

    /**
     * {@return the line's goodput so far: the content of the intact data blocks, in bits, over all samples received}
     * The content includes the framing of messages, and a few digits of address in each block.
     */
    default double receiveBitsPerSample() {
        return Double.NaN;
    }

    /**
     * {@return the bits a sample that no code and no choice of levels can exceed at {@link #snrDb()}, with amplitudes
     * between -1 and 1} It is NaN before the first block.
     */
    default double peakLimitedCapacity() {
        return Double.NaN;
    }

    /** {@return all samples sent: data, training, headers, parity, acknowledgements and resends} */
    long samplesSent();

    /** {@return all samples received, inside blocks or not} */
    long samplesReceived();

    /** {@return the estimated peak SNR of what this side receives, at most 100; NaN before the first block} */
    double snrDb();

    /** {@return the peer's latest estimate of the peak SNR of what this side sends; NaN before its first report} */
    double peerSnrDb();

    /** {@return the estimated gain of what this side receives; negative if the line inverts} */
    double gain();

    /** {@return the estimated offset of what this side receives, where an outer level as sent is 1} */
    double offset();

    /** {@return the digits in the bodies of the data blocks received, decodable or not, without LDPC parity} */
    long digitsChecked();

    /**
     * {@return how many of the digits checked were wrong before correction} A block beyond correction counts as the fewest errors that defeat its parity, so that the worst blocks are not left out of the rate.
     */
    long digitErrors();

    /** {@return the data blocks sent, resends included} */
    long blocksSent();

    /** {@return the data blocks sent that repeated earlier digits} */
    long blocksResent();

    /** {@return the data blocks received that passed their CRC} */
    long blocksReceived();

    /** {@return the data blocks received that passed their CRC only after correction} */
    long blocksCorrected();

    /** {@return the peer's blocks, data or acknowledgements, that were missed or beyond correction} */
    long blocksLost();

    /** {@return digit errors over digits checked; 0 when none were checked} */
    double symbolErrorRate();

    /**
     * {@return counts of received amplitudes, with gain and offset removed} The bins are equally wide, and run from
     * minus to plus {@link #histogramLimit()}; the two at the ends also count what lies beyond. They hold a share of the
     * data received since {@link #receiveArity()} last changed.
     */
    long[] histogram();

    /** {@return the amplitude at which the histogram's last bin ends} */
    double histogramLimit();

    /** {@return the amplitudes that part neighbouring levels at the receive arity, upward, on the histogram's scale} */
    double[] thresholds();

    /** {@return the state of the modem, if there is one} The other figures then count digits as samples. */
    default Optional<ModemStats> modem() {
        return Optional.empty();
    }
}
