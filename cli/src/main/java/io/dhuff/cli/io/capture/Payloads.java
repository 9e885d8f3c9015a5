package io.dhuff.cli.io.capture;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import io.dhuff.cli.io.format.Container;
import io.dhuff.cli.io.format.ConvertedStream;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A capture, turned into delimited messages: the UDP and TCP payloads, in the order in which they were captured. */
public final class Payloads extends ConvertedStream {
    private static final int UDP_HEADER_BYTES = 8;
    private static final int MIN_TCP_HEADER_BYTES = 20;
    private static final int SYN = 0x02;
    private static final int RST = 0x04;
    private static final int MAX_REASONS = 8;
    private static final String CUT = "cut by the snapshot length (capture with -s 0)";

    private final PacketFile file;
    private final Set<Integer> ports;
    private final Fragments fragments = new Fragments();
    private final TcpFlows flows = new TcpFlows();
    private final Map<String, Long> leftOutByReason = new TreeMap<>();
    private boolean hasPayload;
    private boolean ended;

    /** Takes only what goes from or to one of the ports, unless there are none. */
    public Payloads(Container format, BufferedInputStream in, Set<Integer> ports) {
        file = format == Container.PCAP ? new Pcap(in) : new Pcapng(in);
        this.ports = Set.copyOf(ports);
    }

    /** What a user should know of the packets read so far, in words that follow the file's name. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        leftOutByReason.forEach((reason, count) -> warnings.add(leftOut(count, "packet", reason)));
        if (ended && fragments.incomplete() > 0) {
            warnings.add(leftOut(fragments.incomplete(), "datagram", "with a fragment missing or cut"));
        }
        if (ended && !hasPayload) {
            warnings.add("has no UDP or TCP payload" + (ports.isEmpty() ? "" : " that matches --capture-port"));
        }
        return warnings;
    }

    private static String leftOut(long count, String thing, String reason) {
        return "has %,d %s%s %s, left out".formatted(count, thing, count == 1 ? "" : "s", reason);
    }

    @Override
    protected boolean convert(ByteArrayOutputStream out) throws IOException {
        PacketFile.Packet packet = file.next();
        if (packet == null) {
            ended = true;
            return false;
        }
        try {
            addFrame(packet.linkType(), packet.bytes(), out);
        } catch (IndexOutOfBoundsException e) {
            // The buffers check every offset that a header gives. One bad packet does not spoil a capture.
            leaveOut("with cut or malformed headers");
        }
        return true;
    }

    private void addFrame(int linkType, ByteBuffer frame, ByteArrayOutputStream out) throws IOException {
        int offset = LinkLayer.ipOffset(linkType, frame);
        if (offset == LinkLayer.UNKNOWN_LINK) {
            leaveOut(
                    leftOutByReason.size() < MAX_REASONS
                            ? "of the unknown link type " + linkType
                            : "of unknown link types");
        }
        IpPacket packet = offset < 0 ? null : IpPacket.parse(frame.slice(offset, frame.limit() - offset));
        if (packet == null || (packet.protocol() != IpPacket.UDP && packet.protocol() != IpPacket.TCP)) {
            return;
        }
        if (packet.fragment() != null) {
            packet = fragments.add(packet, packet.fragment());
        }
        if (packet != null && isWanted(packet.body())) {
            if (packet.protocol() == IpPacket.UDP) {
                addUdp(packet, out);
            } else {
                addTcp(packet, out);
            }
        }
    }

    /** Both headers start with the source's port and the destination's. */
    private boolean isWanted(ByteBuffer header) {
        return ports.isEmpty() || ports.contains((int) header.getChar(0)) || ports.contains((int) header.getChar(2));
    }

    // UDP header, in bytes: ports 4 | length 2 | checksum 2
    private void addUdp(IpPacket packet, ByteArrayOutputStream out) throws IOException {
        ByteBuffer body = packet.body();
        if (packet.isCut()) {
            leaveOut(CUT);
        } else {
            int length = body.getChar(4) == 0 ? body.limit() : body.getChar(4);
            write(body.slice(UDP_HEADER_BYTES, length - UDP_HEADER_BYTES), out);
        }
    }

    // TCP header, in bytes: ports 4 | sequence 4 | acknowledgement 4 | header's words, in the top 4 bits 1 | flags 1
    private void addTcp(IpPacket packet, ByteArrayOutputStream out) throws IOException {
        ByteBuffer body = packet.body();
        int headerBytes = 4 * ((body.get(12) & 0xF0) >> 4);
        int payloadBytes = packet.bodyBytes() - headerBytes;
        int flags = body.get(13);
        if (headerBytes < MIN_TCP_HEADER_BYTES || payloadBytes < 0) {
            throw new IndexOutOfBoundsException(headerBytes);
        }
        if ((flags & RST) != 0) {
            return; // What a reset holds never reaches the application.
        }
        if (packet.isCut() && payloadBytes > 0) {
            leaveOut(CUT);
            return;
        }
        List<TcpFlows.Range> fresh =
                flows.add(packet.addresses(), body.getInt(0), body.getInt(4), (flags & SYN) != 0, payloadBytes);
        if (fresh.isEmpty() && payloadBytes > 0) {
            leaveOut("that TCP sent again");
        }
        for (TcpFlows.Range range : fresh) {
            write(body.slice(headerBytes + (int) range.start(), (int) (range.end() - range.start())), out);
        }
    }

    private void write(ByteBuffer payload, ByteArrayOutputStream out) throws IOException {
        hasPayload = true;
        CodedOutputStream delimited = CodedOutputStream.newInstance(out, 0);
        delimited.writeBytesNoTag(UnsafeByteOperations.unsafeWrap(payload));
        delimited.flush();
    }

    private void leaveOut(String reason) {
        leftOutByReason.merge(reason, 1L, Long::sum);
    }
}
