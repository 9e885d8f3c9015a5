package io.dhuff.internal.line;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the start of a stream in every sample format at once, to tell which one holds blocks. */
public final class FormatSniffer {
    private final List<BlockReader> readers;
    private @Nullable SampleFormat found;

    public FormatSniffer() {
        readers = Arrays.stream(SampleFormat.values()).map(this::reader).toList();
    }

    /** One that looks only for classic blocks, as a peer's first is, and so never runs the LDPC decoder. */
    static FormatSniffer ofClassicBlocks() {
        FormatSniffer sniffer = new FormatSniffer();
        sniffer.readers.forEach(BlockReader::acceptOnlyClassic);
        return sniffer;
    }

    private BlockReader reader(SampleFormat format) {
        return new BlockReader(format, new BlockReader.Listener() {
            @Override
            public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
                found = format;
            }

            @Override
            public void damaged(BlockHeader header) {}
        });
    }

    /** Looks at more of the stream, without consuming it. Returns the format in which a block has passed its CRC. */
    public @Nullable SampleFormat sniff(ByteBuffer bytes) {
        for (int i = 0; i < readers.size() && found == null; i++) {
            readers.get(i).read(bytes.duplicate());
        }
        return found;
    }
}
