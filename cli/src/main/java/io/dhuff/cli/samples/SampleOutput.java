package io.dhuff.cli.samples;

import io.dhuff.SampleFormat;
import io.dhuff.cli.io.AtomicFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** A mono file of samples that is being written: WAV, or bare samples with SigMF metadata beside them. */
public final class SampleOutput implements Closeable {
    /**
     * What to write.
     *
     * @param sampleRate NaN if it is not known, which WAV does not allow
     * @param wavIfStream whether a pipe or a device gets WAV, whatever its name
     */
    public record Form(SampleFormat format, double sampleRate, boolean wavIfStream) {}

    public static final double DEFAULT_SAMPLE_RATE = 48_000;

    private final AtomicFile data;
    private final @Nullable AtomicFile meta;
    private final @Nullable String dataset;
    private final boolean wav;
    private final Encoding encoding;
    private final double sampleRate;
    private long samples;

    /** Refuses to write over any of the inputs. The name {@code -} is standard output. */
    public SampleOutput(
            CommandSpec spec,
            String name,
            OutputStream standardOutput,
            List<? extends @Nullable Object> inputs,
            Form form)
            throws IOException {
        Path named = Path.of(name);
        Path dataPath = SigMf.dataFor(named);
        sampleRate = form.sampleRate();
        AtomicFile.refuseToOverwrite(spec, dataPath.toString(), inputs);
        data = AtomicFile.open(dataPath.toString(), standardOutput);
        try {
            wav = isWavName(name) || (form.wavIfStream() && !data.isFile());
            // In WAV, 8 bits are unsigned.
            encoding = wav && form.format() == SampleFormat.I8 ? Encoding.U8 : Encoding.of(form.format());
            if (wav) {
                checkWavRate(spec);
                data.stream().write(WavHeader.of(encoding, (int) sampleRate, WavHeader.UNKNOWN));
            }
            Path metaPath = wav || !data.isFile() ? null : SigMf.isMeta(named) ? named : SigMf.metaFor(dataPath);
            if (metaPath != null) {
                AtomicFile.refuseToOverwrite(spec, metaPath, inputs);
            }
            dataset = metaPath == null ? null : SigMf.datasetFor(metaPath, dataPath);
            meta = metaPath == null ? null : new AtomicFile(metaPath);
        } catch (IOException | RuntimeException e) {
            data.close();
            throw e;
        }
    }

    public static boolean isWavName(String name) {
        return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.wave?");
    }

    private void checkWavRate(CommandSpec spec) {
        if (sampleRate != Math.rint(sampleRate) || sampleRate > WavReader.MAX_SAMPLE_RATE) {
            throw new ParameterException(
                    spec.commandLine(),
                    "the sample rate is %s; in WAV it must be a whole number up to %d"
                            .formatted(sampleRate, WavReader.MAX_SAMPLE_RATE));
        }
    }

    /** Adds samples, each multiplied by a gain. Full scale is 1, and the integer formats clip there. */
    public void write(float[] values, int count, float gain) {
        ByteBuffer bytes = ByteBuffer.allocate(count * encoding.bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < count; i++) {
            switch (encoding) {
                case F32 -> bytes.putFloat(gain * values[i]);
                case I16 -> bytes.putShort((short) quantise(gain * values[i], 1 << 15));
                case I8 -> bytes.put((byte) quantise(gain * values[i], 128));
                default -> bytes.put((byte) (128 + quantise(gain * values[i], 128)));
            }
        }
        try {
            data.stream().write(bytes.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        samples += count;
    }

    private static int quantise(float value, int fullScale) {
        return Math.max(-fullScale, Math.min(fullScale - 1, Math.round(value * fullScale)));
    }

    public long samples() {
        return samples;
    }

    /** Makes the files appear. The description goes into the metadata. */
    public void commit(String description) throws IOException {
        if (wav && data.isFile()) {
            data.stream().write(new byte[(int) (samples * encoding.bytes % 2)]);
            data.rewriteStart(WavHeader.of(encoding, (int) sampleRate, samples));
        }
        if (meta != null) {
            // A full disk shows here, before either file has been replaced.
            meta.stream().write(SigMfMetadata.write(encoding, sampleRate, dataset, description));
            meta.stream().flush();
        }
        data.commit();
        if (meta != null) {
            meta.commit();
        }
    }

    /** Discards what was written, unless it was committed. */
    @Override
    public void close() throws IOException {
        try (data) {
            if (meta != null) {
                meta.close();
            }
        }
    }
}
