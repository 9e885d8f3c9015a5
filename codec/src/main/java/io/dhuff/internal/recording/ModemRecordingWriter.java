package io.dhuff.internal.recording;

import io.dhuff.internal.line.Line;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.plan.ModemSetting;
import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * Writes a recording as a waveform. Nothing that the rest depends on is in one place only: the preamble is at the start,
 * at intervals and at the end; the codebook's copies are spread out; and the count of messages comes before the last
 * blocks as well as after them, so that a reader can name what it has lost.
 */
public final class ModemRecordingWriter implements MessageRecorder {
    /** Copies are this far apart, so that a dropout of half a second leaves one. */
    private static final double SPREAD_SECONDS = 0.75;

    /** Bounds what is held back, at sample rates where that time would be millions of digits. */
    private static final int MAX_SPREAD_DIGITS = 1 << 18;

    private static final int CHUNK_SAMPLES = 4096;

    private final ModemSetting setting;
    private final Line.Output output;
    private final Modulator modulator;
    private final RecordingWriter recording;
    private final int spreadDigits;
    private final float[] chunk = new float[CHUNK_SAMPLES];

    /** The latest blocks, which wait in case the count of messages must go before them. */
    private final ArrayDeque<float[]> held = new ArrayDeque<>();

    private int heldDigits;
    private long digitsSincePreamble;
    private long samples;

    /** Starts a recording, whose samples have a full scale of 1. The layout, 0 to 3, is only handed on to the reader. */
    public ModemRecordingWriter(RecordingCode code, ModemSetting setting, int layout, Line.Output output) {
        this.setting = setting;
        this.output = output;
        spreadDigits = (int)
                Math.min(MAX_SPREAD_DIGITS, SPREAD_SECONDS * setting.waveform().digitsPerSecond());
        modulator = new Modulator(setting.waveform());
        modulator.train();
        BlockShape shape = new BlockShape(setting.arity(), setting.contentDigits(), setting::block);
        recording = new RecordingWriter(code, shape, layout, spreadDigits, this::hold);
    }

    @Override
    public void write(byte[] message) {
        recording.write(message);
    }

    @Override
    public void finish() {
        recording.flush();
        recording.writeTotal();
        send(held.removeLast());
        sendHeld();
        modulator.trainNewcomers();
        digitsSincePreamble = 0;
        recording.finish();
        sendHeld();
        modulator.end();
        drain();
    }

    @Override
    public long messages() {
        return recording.messages();
    }

    @Override
    public long samples() {
        return samples;
    }

    private void hold(float[] levels, int count) {
        while (!held.isEmpty() && heldDigits - held.getFirst().length >= spreadDigits) {
            if (digitsSincePreamble >= setting.preambleSpacingDigits()) {
                modulator.trainNewcomers();
                digitsSincePreamble = 0;
            }
            heldDigits -= held.getFirst().length;
            send(held.removeFirst());
        }
        held.add(Arrays.copyOf(levels, count));
        heldDigits += count;
    }

    private void sendHeld() {
        held.forEach(this::send);
        held.clear();
        heldDigits = 0;
    }

    private void send(float[] block) {
        modulator.write(block, block.length, setting.arity());
        digitsSincePreamble += block.length;
        drain();
    }

    private void drain() {
        while (modulator.available() > 0) {
            int count = modulator.read(chunk, 0, chunk.length);
            samples += count;
            output.write(chunk, count);
        }
    }
}
