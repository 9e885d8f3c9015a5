package io.dhuff.cli.io;

import java.util.Set;

/**
 * How to get the messages out of a file.
 *
 * @param doubtsSplit whether to warn when another split looks more likely
 * @param capturePorts the ports to take from a capture, or none for all
 */
record Reading(Split split, boolean doubtsSplit, Unpacking unpacking, Set<Integer> capturePorts) {
    /** What becomes of a compressed file or a capture. */
    enum Unpacking {
        ALWAYS,
        ONLY_WARN,
        NEVER
    }
}
