package io.dhuff.bench.coding;

import com.github.luben.zstd.ZstdDictTrainer;
import com.google.protobuf.CodedInputStream;
import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A set of messages, cut in two: the first half trains, and the second is measured. */
public record MessageSet(List<byte[]> training, List<byte[]> measured) {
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
        return new MessageSet(messages.subList(0, half), messages.subList(half, messages.size()));
    }

    public Codebook codebook() {
        CodebookTrainer trainer = new CodebookTrainer();
        training.forEach(trainer::add);
        return trainer.train();
    }

    public byte[] dictionary() {
        ZstdDictTrainer trainer = new ZstdDictTrainer(
                training.stream().mapToInt(message -> message.length).sum(), DICTIONARY_BYTES);
        training.forEach(trainer::addSample);
        return trainer.trainSamples();
    }
}
