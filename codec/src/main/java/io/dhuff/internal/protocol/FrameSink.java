package io.dhuff.internal.protocol;

import io.dhuff.internal.coding.Code;

/** Takes frames as they are read. An array passed in is valid only during the call. */
public interface FrameSink {
    /** The code of the frames that come next. Throws if no message may come yet. */
    Code code();

    /** The most bytes that a data frame may decode to. */
    int maxFrameBytes();

    /** The most bytes that a control frame may have just now. */
    int maxControlBytes();

    /** A message, or a part of one, in {@code bytes[0..length)}. */
    void data(byte[] bytes, int length, boolean last);

    /** The tag of the message that comes next. */
    void tag(long tag);

    void control(byte[] bytes, int from, int length);
}
