package io.dhuff.bench.load;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.proto.ArityRange;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Finished;
import io.dhuff.internal.proto.Hello;
import io.dhuff.internal.proto.Settings;
import io.dhuff.internal.sample.Samples;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;

/** A client that speaks the protocol by hand on a blocking socket, so that it has none of a real sender's manners. */
final class RawPeer implements AutoCloseable {
    /** The kinds of packet on levels. */
    static final int MESSAGE_PACKET = 0;

    private static final int CONTROL_PACKET = 2;
    private static final int CONTROL_FRAME = 0xE6;
    private static final byte[] PREFACE = {(byte) 0x89, 0x44, 0x48, 0x01};

    final Line line = new Line(SampleFormat.F32, TimeUnit.MINUTES.toNanos(1), true);

    private final Socket socket;
    private final Carrier carrier;
    private final CodedInputStream frames;
    private final byte[] input = new byte[1 << 16];
    private final long startNanos = System.nanoTime();
    private long questions;

    /** Connects, and agrees to send with the server's codebook at arity 2. */
    RawPeer(int port, Carrier carrier, Codebook serversCodebook) throws IOException {
        this.carrier = carrier;
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
        frames = CodedInputStream.newInstance(socket.getInputStream());
        if (carrier == Carrier.BYTES) {
            write(PREFACE);
        }
        send(Control.newBuilder()
                .setHello(Hello.newBuilder()
                        .addCachedHashes(ByteString.copyFrom(HexFormat.of().parseHex(serversCodebook.hash())))
                        .setSettings(Settings.newBuilder()
                                .addArities(ArityRange.newBuilder().setFirst(2).setLast(256))
                                .setMaxFrameBytes(1 << 16))));
        if (carrier == Carrier.BYTES) {
            frames.skipRawBytes(PREFACE.length);
        }
        Control welcome = receive();
        Load.check(
                welcome.hasWelcome(),
                "the server refused: " + welcome.getClose().getReason());
        send(Control.newBuilder()
                .setFinished(
                        Finished.newBuilder().setDigests(welcome.getWelcome().getDigests())));
        confirm();
    }

    static byte[] frame(Control.Builder control) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        frame.write(CONTROL_FRAME);
        control.build().writeDelimitedTo(frame);
        return frame.toByteArray();
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    void send(Control.Builder control) throws IOException {
        if (carrier == Carrier.BYTES) {
            write(frame(control));
        } else {
            byte[] bytes = control.build().toByteArray();
            line.outgoing().addBytes(CONTROL_PACKET, 2, bytes, bytes.length);
        }
    }

    /** Waits until the server has dealt with all that was sent. */
    void confirm() throws IOException {
        send(Control.newBuilder().setConfirmRequest(++questions));
        for (Control answer = receive(); answer.getConfirmation() != questions; answer = receive()) {
            Load.check(
                    !answer.hasClose(),
                    "the server closed: " + answer.getClose().getReason());
        }
    }

    private Control receive() throws IOException {
        if (carrier == Carrier.BYTES) {
            Load.check(frames.readRawByte() == (byte) CONTROL_FRAME, "the server sent a message");
            return Control.parseFrom(frames.readByteArray());
        }
        line.flush();
        while (true) {
            Packet packet = line.poll((kind, arity, length) -> {});
            if (packet != null) {
                return parse(packet);
            }
            transmit();
            int count = socket.getInputStream().read(input);
            if (count < 0) {
                throw new EOFException("the server closed the connection");
            }
            line.receive(ByteBuffer.wrap(input, 0, count), nowNanos());
        }
    }

    private static Control parse(Packet packet) throws InvalidProtocolBufferException {
        Load.check(packet.kind() == CONTROL_PACKET, "the server sent a message");
        return Control.parseFrom(packet.array());
    }

    /** Sends all that the line allows, in one burst. */
    private void transmit() throws IOException {
        ByteArrayOutputStream burst = new ByteArrayOutputStream();
        Line.Output output = (samples, count) -> {
            ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES);
            Samples.write(SampleFormat.F32, samples, 0, count, bytes);
            burst.writeBytes(bytes.array());
        };
        for (boolean more = true; more; ) {
            more = line.transmit(nowNanos(), false, output);
        }
        burst.writeTo(socket.getOutputStream());
    }

    private long nowNanos() {
        return System.nanoTime() - startNanos;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
