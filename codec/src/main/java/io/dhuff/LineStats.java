package io.dhuff;

import java.util.Locale;

/**
 * What one end of a {@link Carrier#LEVELS levels} connection has measured, at one moment. It is immutable. Counts run
 * from the start of the connection, so an interval is the difference of two snapshots.
 */
public final class LineStats {
    private static final double HISTOGRAM_LIMIT = 1.5;

    private final int sendArity;
    private final int receiveArity;
    private final int sendParitySymbols;
    private final int receiveParitySymbols;
    private final long samplesSent;
    private final long samplesReceived;
    private final double snrDb;
    private final double peerSnrDb;
    private final double gain;
    private final double offset;
    private final long digitsChecked;
    private final long digitErrors;
    private final long blocksSent;
    private final long blocksResent;
    private final long blocksReceived;
    private final long blocksCorrected;
    private final long blocksLost;
    private final long[] histogram;

    private LineStats(Builder builder) {
        sendArity = builder.sendArity;
        receiveArity = builder.receiveArity;
        sendParitySymbols = builder.sendParitySymbols;
        receiveParitySymbols = builder.receiveParitySymbols;
        samplesSent = builder.samplesSent;
        samplesReceived = builder.samplesReceived;
        snrDb = builder.snrDb;
        peerSnrDb = builder.peerSnrDb;
        gain = builder.gain;
        offset = builder.offset;
        digitsChecked = builder.digitsChecked;
        digitErrors = builder.digitErrors;
        blocksSent = builder.blocksSent;
        blocksResent = builder.blocksResent;
        blocksReceived = builder.blocksReceived;
        blocksCorrected = builder.blocksCorrected;
        blocksLost = builder.blocksLost;
        histogram = builder.histogram;
    }

    /** {@return a builder that starts from a line on which nothing has happened} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return how many levels this side sends data on} */
    public int sendArity() {
        return sendArity;
    }

    /** {@return how many levels the latest data from the peer came on} */
    public int receiveArity() {
        return receiveArity;
    }

    /** {@return the Reed-Solomon parity symbols in each codeword of a full block that this side sends} */
    public int sendParitySymbols() {
        return sendParitySymbols;
    }

    /** {@return the Reed-Solomon parity symbols in each codeword of the longest recent block from the peer} */
    public int receiveParitySymbols() {
        return receiveParitySymbols;
    }

    /** {@return all samples sent: data, training, headers, parity, acknowledgements and resends} */
    public long samplesSent() {
        return samplesSent;
    }

    /** {@return all samples received, inside blocks or not} */
    public long samplesReceived() {
        return samplesReceived;
    }

    /** {@return the estimated peak SNR of what this side receives, at most 100; NaN before the first block} */
    public double snrDb() {
        return snrDb;
    }

    /** {@return the peer's latest estimate of the peak SNR of what this side sends; NaN before its first report} */
    public double peerSnrDb() {
        return peerSnrDb;
    }

    /** {@return the estimated gain of what this side receives; negative if the line inverts} */
    public double gain() {
        return gain;
    }

    /** {@return the estimated offset of what this side receives, where an outer level as sent is 1} */
    public double offset() {
        return offset;
    }

    /** {@return the digits in the bodies of the data blocks received, decodable or not} */
    public long digitsChecked() {
        return digitsChecked;
    }

    /**
     * {@return how many of the digits checked were wrong before correction} A block beyond correction counts as the fewest errors that defeat its parity, so that the worst blocks are not left out of the rate.
     */
    public long digitErrors() {
        return digitErrors;
    }

    /** {@return the data blocks sent, resends included} */
    public long blocksSent() {
        return blocksSent;
    }

    /** {@return the data blocks sent that repeated earlier digits} */
    public long blocksResent() {
        return blocksResent;
    }

    /** {@return the data blocks received that passed their CRC} */
    public long blocksReceived() {
        return blocksReceived;
    }

    /** {@return the data blocks received that passed their CRC only after correction} */
    public long blocksCorrected() {
        return blocksCorrected;
    }

    /** {@return the peer's blocks, data or acknowledgements, that were missed or beyond correction} */
    public long blocksLost() {
        return blocksLost;
    }

    /** {@return digit errors over digits checked; 0 when none were checked} */
    public double symbolErrorRate() {
        return digitsChecked == 0 ? 0 : (double) digitErrors / digitsChecked;
    }

    /**
     * {@return counts of received amplitudes, with gain and offset removed} The bins are equally wide, and run from
     * minus to plus {@link #histogramLimit()}; the two at the ends also count what lies beyond. They hold a share of the
     * data received since {@link #receiveArity()} last changed.
     */
    public long[] histogram() {
        return histogram.clone();
    }

    /** {@return the amplitude at which the histogram's last bin ends} */
    public double histogramLimit() {
        return HISTOGRAM_LIMIT;
    }

    /** {@return the amplitudes that part neighbouring levels at the receive arity, upward, on the histogram's scale} */
    public double[] thresholds() {
        double[] thresholds = new double[receiveArity - 1];
        for (int i = 0; i < thresholds.length; i++) {
            thresholds[i] = -1 + (2.0 * i + 1) / (receiveArity - 1);
        }
        return thresholds;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "sent %d samples at arity %d, %d blocks (%d resent); received %d samples at arity %d and %.1f dB, %d blocks (%d corrected, %d lost)",
                samplesSent,
                sendArity,
                blocksSent,
                blocksResent,
                samplesReceived,
                receiveArity,
                snrDb,
                blocksReceived,
                blocksCorrected,
                blocksLost);
    }

    /** Puts a snapshot together, as a test or a report from another process needs to. */
    public static final class Builder {
        private int sendArity = 2;
        private int receiveArity = 2;
        private int sendParitySymbols;
        private int receiveParitySymbols;
        private long samplesSent;
        private long samplesReceived;
        private double snrDb = Double.NaN;
        private double peerSnrDb = Double.NaN;
        private double gain = 1;
        private double offset;
        private long digitsChecked;
        private long digitErrors;
        private long blocksSent;
        private long blocksResent;
        private long blocksReceived;
        private long blocksCorrected;
        private long blocksLost;
        private long[] histogram = {};

        private Builder() {}

        /**
         * Sets {@link LineStats#sendArity()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder sendArity(int value) {
            sendArity = value;
            return this;
        }

        /**
         * Sets {@link LineStats#receiveArity()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder receiveArity(int value) {
            receiveArity = value;
            return this;
        }

        /**
         * Sets {@link LineStats#sendParitySymbols()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder sendParitySymbols(int value) {
            sendParitySymbols = value;
            return this;
        }

        /**
         * Sets {@link LineStats#receiveParitySymbols()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder receiveParitySymbols(int value) {
            receiveParitySymbols = value;
            return this;
        }

        /**
         * Sets {@link LineStats#samplesSent()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder samplesSent(long value) {
            samplesSent = value;
            return this;
        }

        /**
         * Sets {@link LineStats#samplesReceived()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder samplesReceived(long value) {
            samplesReceived = value;
            return this;
        }

        /**
         * Sets {@link LineStats#snrDb()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder snrDb(double value) {
            snrDb = value;
            return this;
        }

        /**
         * Sets {@link LineStats#peerSnrDb()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder peerSnrDb(double value) {
            peerSnrDb = value;
            return this;
        }

        /**
         * Sets {@link LineStats#gain()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder gain(double value) {
            gain = value;
            return this;
        }

        /**
         * Sets {@link LineStats#offset()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder offset(double value) {
            offset = value;
            return this;
        }

        /**
         * Sets {@link LineStats#digitsChecked()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder digitsChecked(long value) {
            digitsChecked = value;
            return this;
        }

        /**
         * Sets {@link LineStats#digitErrors()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder digitErrors(long value) {
            digitErrors = value;
            return this;
        }

        /**
         * Sets {@link LineStats#blocksSent()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder blocksSent(long value) {
            blocksSent = value;
            return this;
        }

        /**
         * Sets {@link LineStats#blocksResent()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder blocksResent(long value) {
            blocksResent = value;
            return this;
        }

        /**
         * Sets {@link LineStats#blocksReceived()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder blocksReceived(long value) {
            blocksReceived = value;
            return this;
        }

        /**
         * Sets {@link LineStats#blocksCorrected()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder blocksCorrected(long value) {
            blocksCorrected = value;
            return this;
        }

        /**
         * Sets {@link LineStats#blocksLost()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder blocksLost(long value) {
            blocksLost = value;
            return this;
        }

        /**
         * Sets {@link LineStats#histogram()}.
         *
         * @param value the value
         * @return this builder
         */
        public Builder histogram(long[] value) {
            histogram = value.clone();
            return this;
        }

        /** {@return the snapshot} */
        public LineStats build() {
            return new LineStats(this);
        }
    }
}
