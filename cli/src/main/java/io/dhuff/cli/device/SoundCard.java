package io.dhuff.cli.device;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/**
 * A sound card, through Java Sound.
 *
 * @param wanted its name or a part of that; empty for the system's default
 */
record SoundCard(String wanted, int sampleRate) implements SampleDevice {
    /** A pause of the program that is longer than this leaves a gap in the sound. It adds to the delay. */
    private static final double PLAYBACK_SECONDS = 0.25;

    private static final double CAPTURE_SECONDS = 1;
    private static final double LEAST_READ_SECONDS = 0.02;

    /** Prints a line for each device that can play or capture. */
    static void list(PrintWriter out) throws IOException {
        List<Mixer.Info> playing = devices(SourceDataLine.class);
        List<Mixer.Info> capturing = devices(TargetDataLine.class);
        if (playing.isEmpty() && capturing.isEmpty()) {
            out.println("no sound devices");
        }
        for (Mixer.Info device : AudioSystem.getMixerInfo()) {
            boolean plays = playing.contains(device);
            boolean captures = capturing.contains(device);
            if (plays || captures) {
                String ability = plays && captures ? "plays and captures" : plays ? "plays" : "captures";
                out.printf("%s\t%s\t%s%n", device.getName(), ability, device.getDescription());
            }
        }
    }

    private static List<Mixer.Info> devices(Class<? extends DataLine> kind) throws IOException {
        try {
            return Arrays.stream(AudioSystem.getMixerInfo())
                    .filter(device -> AudioSystem.getMixer(device).isLineSupported(new DataLine.Info(kind, null)))
                    .toList();
        } catch (LinkageError e) {
            throw new IOException("this Java has no working sound support: " + e.getMessage(), e);
        }
    }

    @Override
    public String name() {
        return wanted.isEmpty() ? "the default sound device" : "the sound device '" + wanted + "'";
    }

    @Override
    public void check() throws IOException {
        openOutput().close();
        openInput().close();
    }

    @Override
    public boolean hasClock() {
        return true;
    }

    @Override
    public ByteChannel openInput() throws IOException {
        return open(TargetDataLine.class, "capture");
    }

    @Override
    public ByteChannel openOutput() throws IOException {
        return open(SourceDataLine.class, "play");
    }

    private ByteChannel open(Class<? extends DataLine> kind, String verb) throws IOException {
        AudioFormat format = new AudioFormat(sampleRate, Short.SIZE, 1, true, false);
        DataLine.Info info = new DataLine.Info(kind, format);
        List<Mixer.Info> devices = devices(kind);
        if (devices.isEmpty()) {
            throw new IOException("there is no sound device that can " + verb + "; see --list-audio");
        }
        try {
            DataLine line = kind.cast(
                    wanted.isEmpty()
                            ? AudioSystem.getLine(info)
                            : AudioSystem.getMixer(choose(devices, verb)).getLine(info));
            if (line instanceof SourceDataLine playback) {
                playback.open(format, bytes(PLAYBACK_SECONDS));
            } else {
                ((TargetDataLine) line).open(format, bytes(CAPTURE_SECONDS));
            }
            line.start();
            return new OpenLine(line);
        } catch (LineUnavailableException | IllegalArgumentException | SecurityException e) {
            throw new IOException(
                    "%s cannot %s 16-bit mono at %d Hz, or is in use: %s"
                            .formatted(name(), verb, sampleRate, e.getMessage()),
                    e);
        }
    }

    private int bytes(double seconds) {
        return Short.BYTES * (int) (seconds * sampleRate);
    }

    private Mixer.Info choose(List<Mixer.Info> devices, String verb) throws IOException {
        String part = wanted.toLowerCase(Locale.ROOT);
        List<Mixer.Info> matches = devices.stream()
                .filter(device -> device.getName().toLowerCase(Locale.ROOT).contains(part))
                .toList();
        for (Mixer.Info match : matches) {
            if (matches.size() == 1 || match.getName().equalsIgnoreCase(wanted)) {
                return match;
            }
        }
        throw new IOException("%s sound device that can %s has '%s' in its name; those that can are %s"
                .formatted(
                        matches.isEmpty() ? "no" : "more than one",
                        verb,
                        wanted,
                        devices.stream().map(Mixer.Info::getName).toList()));
    }

    /** A line of either direction. Its buffers must have arrays. */
    private record OpenLine(DataLine line) implements ByteChannel {
        @Override
        public int read(ByteBuffer buffer) throws IOException {
            // A read waits for all that it asks for.
            int least = Short.BYTES * (int) (line.getFormat().getSampleRate() * LEAST_READ_SECONDS);
            int bytes = Math.min(buffer.remaining(), Math.max(least, line.available()));
            return moved(
                    buffer,
                    ((TargetDataLine) line).read(buffer.array(), buffer.arrayOffset() + buffer.position(), bytes));
        }

        @Override
        public int write(ByteBuffer buffer) throws IOException {
            return moved(
                    buffer,
                    ((SourceDataLine) line)
                            .write(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining()));
        }

        /** Java Sound blocks until all is done, and shows a device that was unplugged only by returning early. */
        private int moved(ByteBuffer buffer, int bytes) throws IOException {
            if (bytes <= 0) {
                throw line.isOpen() ? new IOException("the sound device has stopped") : new ClosedChannelException();
            }
            buffer.position(buffer.position() + bytes);
            return bytes;
        }

        @Override
        public boolean isOpen() {
            return line.isOpen();
        }

        @Override
        public void close() {
            line.close();
        }
    }
}
