package io.dhuff.cli.io.format;

import java.util.Optional;
import java.util.stream.Stream;

/** A kind of file that wraps its messages, and that says so in its first bytes. */
public enum Container {
    GZIP("gzip", "gzip -dc FILE"),
    ZSTD("zstd", "zstd -dc FILE"),
    PCAP("pcap", ""),
    PCAPNG("pcapng", ""),
    BZIP2("bzip2", "bzip2 -dc FILE"),
    XZ("xz", "xz -dc FILE"),
    LZ4("lz4", "lz4 -dc FILE"),
    ZIP("zip", "unzip -p FILE"),
    TAR("tar", "tar -xOf FILE");

    private final String label;
    private final String unpackCommand;

    Container(String label, String unpackCommand) {
        this.label = label;
        this.unpackCommand = unpackCommand;
    }

    public static Optional<Container> of(Head head) {
        return Stream.of(values()).filter(kind -> kind.starts(head)).findFirst();
    }

    private boolean starts(Head head) {
        return switch (this) {
            case GZIP -> head.has(0, "1f8b08") || (head.has(0, "1f8b") && head.bytes().length == 2);
            // A skippable frame, 5X 2A 4D 18, may come first, as pzstd writes.
            case ZSTD -> head.has(0, "28b52ffd") || (head.has(1, "2a4d18") && (head.bytes()[0] & 0xF0) == 0x50);
            // Microseconds or nanoseconds, in either byte order.
            case PCAP ->
                Stream.of("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1").anyMatch(magic -> head.has(0, magic));
            // The block's type is also a run of line ends, so it takes the byte-order mark to be sure.
            case PCAPNG -> head.has(0, "0a0d0d0a") && (head.has(8, "1a2b3c4d") || head.has(8, "4d3c2b1a"));
            case BZIP2 -> head.has(0, "425a68") && head.has(4, "314159265359");
            case XZ -> head.has(0, "fd377a585a00");
            case LZ4 -> head.has(0, "04224d18");
            case ZIP -> head.has(0, "504b0304");
            case TAR -> head.has(257, "757374617200") || head.has(257, "7573746172202000");
        };
    }

    /** Whether {@link Decompressor} opens it. */
    public boolean canDecompress() {
        return this == GZIP || this == ZSTD;
    }

    public boolean isCapture() {
        return this == PCAP || this == PCAPNG;
    }

    /** A command that writes the content to standard output. A capture has none. */
    public String unpackCommand() {
        return unpackCommand;
    }

    public String label() {
        return label;
    }
}
