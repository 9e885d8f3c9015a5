package io.dhuff.internal.history;

import io.dhuff.internal.coding.Words;
import io.dhuff.internal.coding.Workspace;

/**
 * What both ends remember of a direction: its latest bytes, where its latest frames began, and the last two distances.
 *
 * <p>A frame is coded in place, right after the history, so that a copy has one array to read. The array has some room
 * to spare, and the history slides back when that runs low. A frame that does not fit is coded in the thread's
 * workspace, behind a copy of the history. Either way, every byte before the frame is this direction's own.
 */
final class Window {
    private static final int MIN_SPARE_BYTES = 2048;
    private static final int FRAMES = Tokens.FRAMES_BACK.max();

    /** How far back a copy may reach. */
    final int size;

    /** The history, and then the frame. Between frames, the last frame is still in it. */
    byte[] bytes;

    /** Where the frame starts in {@link #bytes}. */
    int start;

    int lastDistance = 1;
    int distanceBefore = 1;

    private final byte[] own;
    private int ownEnd;
    private int lastFrameBytes;

    // Positions count the bytes of the whole direction. They wrap around, and only their differences are used.
    private final int[] framePositions = new int[FRAMES];
    private int position;
    private long frames;

    /** More spare bytes make the history slide less often. */
    Window(int size, int spareBytes) {
        this.size = size;
        own = new byte[arrayBytes(size, spareBytes)];
        bytes = own;
    }

    static int heapBytes(int size, int spareBytes) {
        return arrayBytes(size, spareBytes) + Integer.BYTES * FRAMES;
    }

    private static int arrayBytes(int size, int spareBytes) {
        return size + Math.max(MIN_SPARE_BYTES, spareBytes) + Workspace.SLACK_BYTES;
    }

    /** Starts a frame of unknown length, with room for twice the last one if there can be. */
    void open() {
        openFor(MIN_SPARE_BYTES / 2 + 2 * lastFrameBytes);
    }

    /** Starts a frame that is known already. */
    void open(Workspace workspace, byte[] frame, int length) {
        openFor(length);
        if (start + length > limit()) {
            moveTo(workspace, start, length);
        }
        System.arraycopy(frame, 0, bytes, start, length);
        // The parser hashes whole words, and its choices must not depend on what the workspace held.
        Words.putLittle(bytes, start + length, 0);
    }

    private void openFor(int frameBytes) {
        if (ownEnd + frameBytes > limit() && ownEnd > size) {
            keepLatest(own, ownEnd);
        }
        if (bytes != own) { // Storing a reference costs a barrier of the collector.
            bytes = own;
        }
        start = ownEnd;
    }

    /** Takes a whole frame of at least one byte, of which nothing is to be coded. */
    void addPlain(byte[] frame, int from, int length) {
        int added = Math.min(length, size);
        if (ownEnd + added > limit()) {
            int kept = size - added;
            System.arraycopy(own, ownEnd - kept, own, 0, kept);
            ownEnd = kept;
        }
        System.arraycopy(frame, from + length - added, own, ownEnd, added);
        ownEnd += added;
        pass(length);
    }

    /** How far the frame may go in the direction's own array. */
    int limit() {
        return own.length - Workspace.SLACK_BYTES;
    }

    /** Moves all before {@code end} to the same indexes in an array with room for a frame of {@code frameBytes}. */
    void moveTo(Workspace workspace, int end, int frameBytes) {
        bytes = workspace.window(start + frameBytes);
        System.arraycopy(own, 0, bytes, 0, end);
    }

    /** Ends the open frame, which has at least one byte. */
    void close(int length) {
        lastFrameBytes = length;
        if (bytes == own) {
            ownEnd = start + length;
        } else {
            keepLatest(bytes, start + length);
        }
        pass(length);
    }

    /** The next frame starts with this one's length as its last distance. */
    private void pass(int length) {
        framePositions[frameNumber()] = position;
        position += length;
        frames++;
        int distance = Math.min(length, size);
        if (distance != lastDistance) {
            distanceBefore = lastDistance;
            lastDistance = distance;
        }
    }

    private void keepLatest(byte[] from, int end) {
        ownEnd = Math.min(size, end);
        System.arraycopy(from, end - ownEnd, own, 0, ownEnd);
    }

    /** The position of the open frame's byte at an index of {@link #bytes}. */
    int positionOf(int index) {
        return position + index - start;
    }

    /** The frame's number, modulo 256. */
    int frameNumber() {
        return (int) frames & (FRAMES - 1);
    }

    /** From the start of the frame that is 1 to 256 back, to the start of this one. Too far for any copy if there is none. */
    int distanceToFrame(int back) {
        return back > frames ? Integer.MAX_VALUE : position - framePositions[((int) frames - back) & (FRAMES - 1)];
    }
}
