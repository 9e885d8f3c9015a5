package io.dhuff.cli.perf;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.locks.LockSupport;

/**
 * A slow link on loopback, for setting {@code dhuff perf} beside iperf3. All connections share the rate, in each
 * direction, and the kernel's socket buffers stand in front of it. It needs only the JDK:
 *
 * <pre>java ThrottledRelay.java LISTEN_PORT SERVER_PORT BITS_PER_SECOND</pre>
 */
public final class ThrottledRelay {
    private static final int PACKET_BYTES = 1500;

    /** A thread that wakes late may catch up by this much. */
    private static final long BURST_NANOS = 10_000_000;

    private final double nanosPerByte;
    private long freeNanos = System.nanoTime();

    private ThrottledRelay(double bitsPerSecond) {
        nanosPerByte = 8e9 / bitsPerSecond;
    }

    public static void main(String[] args) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        ThrottledRelay up = new ThrottledRelay(Double.parseDouble(args[2]));
        ThrottledRelay down = new ThrottledRelay(Double.parseDouble(args[2]));
        try (ServerSocket listener = new ServerSocket(Integer.parseInt(args[0]), 256, loopback)) {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(loopback, Integer.parseInt(args[1]));
                new Thread(() -> up.carry(client, server)).start();
                new Thread(() -> down.carry(server, client)).start();
            }
        }
    }

    private void carry(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] packet = new byte[PACKET_BYTES];
            for (int count = in.read(packet); count > 0; count = in.read(packet)) {
                LockSupport.parkNanos(reserve(count));
                to.getOutputStream().write(packet, 0, count);
            }
        } catch (IOException e) {
            // One side has gone, and both are now closed.
        }
    }

    /** Returns how long to wait. */
    private synchronized long reserve(int bytes) {
        long nowNanos = System.nanoTime();
        freeNanos = Math.max(freeNanos, nowNanos - BURST_NANOS) + Math.round(bytes * nanosPerByte);
        return freeNanos - nowNanos;
    }
}
