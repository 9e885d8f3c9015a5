package io.dhuff.bench.coding;

import com.github.luben.zstd.ZstdDictTrainer;
import com.github.luben.zstd.ZstdException;
import com.google.protobuf.CodedInputStream;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A set of messages, cut in two: the first half trains, and the second is measured. */
public record MessageSet(String name, List<byte[]> training, List<byte[]> measured) {
    /** The system property that names a folder to keep what was trained in, by the set's name, for later runs. */
    static final String TRAINED_FOLDER = "dhuff.trained";

    private static final int DICTIONARY_BYTES = 16 << 10;

    /** Reads a file of varint-prefixed messages if its name ends in .delimited, else one message a line. */
    public static MessageSet read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        List<byte[]> messages = new ArrayList<>();
        if (file.toString().endsWith(".delimited")) {
            for (CodedInputStream in = CodedInputStream.newInstance(bytes); !in.isAtEnd(); ) {
                messages.add(in.readByteArray());
            }
        } else {
            for (int from = 0, to = 0; from < bytes.length; from = ++to) {
                while (to < bytes.length && bytes[to] != '\n') {
                    to++;
                }
                messages.add(Arrays.copyOfRange(bytes, from, to));
            }
        }
        int half = messages.size() / 2;
        return new MessageSet(nameOf(file), messages.subList(0, half), messages.subList(half, messages.size()));
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceAll("\\.(lines|delimited)$", "");
    }

    public Codebook codebook() {
        return Codebook.parse(trained(name + ".dhc", () -> {
            CodebookTrainer trainer = new CodebookTrainer();
            training.forEach(trainer::add);
            return trainer.train().toByteArray();
        }));
    }

    public byte[] dictionary() {
        return dictionary(DICTIONARY_BYTES);
    }

    /** zstd trains none on some data, such as messages of a few bytes. The end of the first half then stands in. */
    byte[] dictionary(int bytes) {
        return trained(name + "-" + bytes + ".dictionary", () -> {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            training.forEach(all::writeBytes);
            ZstdDictTrainer trainer = new ZstdDictTrainer(all.size(), bytes);
            training.forEach(trainer::addSample);
            try {
                return trainer.trainSamples();
            } catch (ZstdException untrainable) {
                return Arrays.copyOfRange(all.toByteArray(), Math.max(0, all.size() - bytes), all.size());
            }
        });
    }

    private static byte[] trained(String fileName, Supplier<byte[]> training) {
        String folder = System.getProperty(TRAINED_FOLDER);
        if (folder == null) {
            return training.get();
        }
        Path file = Path.of(folder, fileName);
        try {
            return Files.readAllBytes(Files.exists(file) ? file : Files.write(file, training.get()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
