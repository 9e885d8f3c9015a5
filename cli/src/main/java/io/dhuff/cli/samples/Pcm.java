package io.dhuff.cli.samples;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** The layout of binary samples: frames, each with one sample of every channel. An unknown rate is NaN. */
record Pcm(Encoding encoding, ByteOrder order, int channels, double sampleRate) {
    static Pcm bare(Encoding encoding) {
        return new Pcm(encoding, ByteOrder.LITTLE_ENDIAN, 1, Double.NaN);
    }

    boolean hasLayoutOf(Pcm other) {
        return encoding == other.encoding && order == other.order && channels == other.channels;
    }

    SampleParser newParser() {
        return new Parser();
    }

    private final class Parser implements SampleParser {
        private final List<Track> tracks = Track.of(channels, encoding);
        private final int frameBytes = channels * encoding.bytes;
        private final ByteBuffer splitFrame = ByteBuffer.allocate(frameBytes).order(order);

        @Override
        public List<Track> tracks() {
            return tracks;
        }

        @Override
        public double sampleRate() {
            return sampleRate;
        }

        @Override
        public void parse(ByteBuffer bytes) {
            bytes.order(order);
            while (bytes.hasRemaining()) {
                if (splitFrame.position() == 0 && bytes.remaining() >= frameBytes) {
                    takeFrames(bytes);
                } else if (!splitFrame.put(bytes.get()).hasRemaining()) {
                    takeFrames(splitFrame.flip());
                    splitFrame.clear();
                }
            }
        }

        private void takeFrames(ByteBuffer bytes) {
            int end = bytes.limit() - bytes.remaining() % frameBytes;
            for (int channel = 0; channel < channels; channel++) {
                Track track = tracks.get(channel);
                for (int at = bytes.position() + channel * encoding.bytes; at < end; at += frameBytes) {
                    track.add(encoding.read(bytes, at));
                }
            }
            bytes.position(end);
        }
    }
}
