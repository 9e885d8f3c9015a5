package io.dhuff.cli.io;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** How a file holds messages. */
public enum Split {
    /** Cut at the byte 0x0A and nothing else. The last message may lack it. */
    LINES,
    /** Each message follows its length, a protobuf varint. */
    DELIMITED,
    /** The whole file is one message. */
    FILE,
    /** As lines, but cut at the byte 0x0D. */
    CR,
    /** Each element of an array, or each value of a sequence, without white space between tokens. Written as lines. */
    JSON;

    /** The form in which messages that were read in this one are written. */
    public Split written() {
        return this == JSON ? LINES : this;
    }

    /** The {@code --split} option, for use as a {@code @Mixin}. */
    public static final class Option {
        @CommandLine.Option(
                names = "--split",
                paramLabel = "HOW",
                description = "How files hold messages: lines (cut at 0x0A; the default), cr (cut at 0x0D), delimited"
                        + " (each after its length, a protobuf varint), json (each element of an array, or value of a"
                        + " sequence, made compact) or file (one message a file).")
        private @Nullable Split split;

        public Split get() {
            return split == null ? LINES : split;
        }

        public boolean isGiven() {
            return split != null;
        }
    }
}
