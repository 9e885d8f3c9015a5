package io.dhuff.internal.carrier;

import io.netty.buffer.ByteBuf;
import java.util.zip.CRC32C;

/**
 * The first byte of a frame on the bytes carrier. Coded messages are often under 30 bytes, so most of its values go to
 * their lengths.
 *
 * <pre>
 * 00..BF                    body        a whole coded message; the byte is the body's length
 * C0..DF  low               body        the same; the length is 192 + (first - C0) * 256 + low
 * E0, E1  length            body        coded       } even: the last frame of its message
 * E2, E3  length            body        plain       } odd: more of the message follows
 * E4, E5  decoded 4*length  4 bodies    four lanes  }
 * E6      length            Control
 * E7      tag                           the tag of the next message
 * E8..FF                                spare; a peer must agree before one is sent
 * </pre>
 *
 * Numbers after an escape are protobuf varints. If checksums were agreed, a little-endian CRC-32C of the frame follows.
 */
final class FrameFormat {
    static final int TWO_BYTE = 0xC0;
    static final int CODED = 0xE0;
    static final int PLAIN = 0xE2;
    static final int LANES = 0xE4;
    static final int CONTROL = 0xE6;
    static final int TAG = 0xE7;
    static final int MORE = 1;

    static final int MAX_TWO_BYTE_LENGTH = TWO_BYTE + (CODED - TWO_BYTE) * 256 - 1;
    static final int MAX_VARINT_BYTES = 10;
    static final int CHECKSUM_BYTES = 4;

    private FrameFormat() {}

    /** The checksum of a frame whose header is {@code buffer[from..to)}. */
    static int checksum(CRC32C crc, ByteBuf buffer, int from, int to, byte[] body, int bodyBytes) {
        crc.reset();
        for (int index = from; index < to; index++) {
            crc.update(buffer.getByte(index));
        }
        crc.update(body, 0, bodyBytes);
        return (int) crc.getValue();
    }
}
