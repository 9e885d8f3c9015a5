package io.dhuff.cli.io;

import picocli.CommandLine;

/** How a file holds messages. */
public enum Split {
    /** Cut at the byte 0x0A and nothing else. The last message may lack it. */
    LINES,
    /** Each message follows its length, a protobuf varint. */
    DELIMITED,
    /** The whole file is one message. */
    FILE;

    /** The {@code --split} option, for use as a {@code @Mixin}. */
    public static final class Option {
        @CommandLine.Option(
                names = "--split",
                paramLabel = "HOW",
                description = "How files hold messages: lines (cut at 0x0A; the default), delimited (each after its"
                        + " length, a protobuf varint) or file (one message a file).")
        private Split split = LINES;

        public Split get() {
            return split;
        }
    }
}
