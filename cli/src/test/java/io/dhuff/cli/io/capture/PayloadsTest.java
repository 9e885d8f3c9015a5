package io.dhuff.cli.io.capture;

import static io.dhuff.cli.io.capture.Packets.RAW;
import static io.dhuff.cli.io.capture.Packets.block;
import static io.dhuff.cli.io.capture.Packets.datagram;
import static io.dhuff.cli.io.capture.Packets.hex;
import static io.dhuff.cli.io.capture.Packets.ints;
import static io.dhuff.cli.io.capture.Packets.ipv4;
import static io.dhuff.cli.io.capture.Packets.ipv6;
import static io.dhuff.cli.io.capture.Packets.join;
import static io.dhuff.cli.io.capture.Packets.pcap;
import static io.dhuff.cli.io.capture.Packets.tcp;
import static io.dhuff.cli.io.capture.Packets.udp;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.Read;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The files in {@code captures} were written by tcpdump 4.99 and tshark 4.0 on an otherwise silent loopback. Each line of
 * {@code messages.txt} went as one packet to the ports 5001 (UDP), 5002 (UDP on IPv6), 5003 (TCP) and 5004 (TCP on IPv6).
 */
class PayloadsTest {
    private static final Path CAPTURES = Path.of("src/test/resources/captures");
    private static final InputOptions OPTIONS = Read.options();
    private static final int SYN = 2;
    private static final int RST = 4;

    private static Read read(byte[] file) {
        return Read.of(file, OPTIONS);
    }

    private static byte[] real(String name) throws IOException {
        return Files.readAllBytes(CAPTURES.resolve(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"tcpdump-ethernet.pcap", "tcpdump-cooked1-nano.pcap", "tcpdump-cooked2.pcap", "tshark.pcapng"})
    void realCapturesGiveWhatWasSent(String name) throws IOException {
        List<String> sent = Files.readAllLines(CAPTURES.resolve("messages.txt"));
        List<String> all =
                Collections.nCopies(4, sent).stream().flatMap(List::stream).toList();
        assertEquals(new Read(all, "", ""), read(real(name)));
        assertEquals(new Read(sent, "", ""), Read.of(real(name), Read.options("--capture-port=5004")));
        assertEquals(
                all.subList(0, 8),
                Read.of(real(name), Read.options("--capture-port=5001,5002")).messages());
    }

    @Test
    void whatIsLeftOutIsCounted() throws IOException {
        Read cut = read(real("tcpdump-snapshot.pcap"));
        assertEquals(12, cut.messages().size());
        assertTrue(cut.warnings().contains("has 4 packets cut by the snapshot length"), cut.warnings());
        assertTrue(read(pcap(127, new byte[40])).warnings().contains("1 packet of the unknown link type 127"));
        Read malformed = read(pcap(RAW, hex("45"), datagram("a")));
        assertEquals(List.of("a"), malformed.messages());
        assertTrue(malformed.warnings().contains("1 packet with cut or malformed headers"));
        assertTrue(Read.of(real("tshark.pcapng"), Read.options("--capture-port=9"))
                .warnings()
                .contains("--capture-port"));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 02000000",
        "108, 00000002",
        "101, ''",
        "12, ''",
        "228, ''",
        "1, 000000000000 000000000000 0800",
        "1, 000000000000 000000000000 88a8 0001 8100 0002 0800",
        "113, 0000 0001 0006 0000000000000000 8100 0002 0800",
    })
    void eachLinkHeaderAndAnyPaddingAreRemoved(int linkType, String header) {
        assertEquals(
                Read.cleanly("a", "", "b"),
                read(pcap(
                        linkType,
                        join(hex(header), datagram("a"), new byte[9]),
                        join(hex(header), datagram("")),
                        join(hex(header), ipv4(1, 0, 0, udp("ICMP"))),
                        join(hex(header), tcp(1, 0, "b"), new byte[5]))));
    }

    @Test
    void eachByteOfTcpCountsOnceAcrossTheWrapOfSequenceNumbers() {
        Read read = read(pcap(
                RAW,
                tcp(-5, SYN, ""),
                tcp(-4, 0, "abc"),
                tcp(2, 0, "ghi"),
                tcp(-5, SYN, ""),
                tcp(-4, 0, "abc"),
                tcp(-2, 0, "cdefghijk"),
                tcp(6, 0, "?"), // a keep-alive
                tcp(7, RST, "reason"),
                tcp(-3, SYN, ""), // a new connection on the same ports
                tcp(-2, 0, "new")));
        assertEquals(List.of("abc", "ghi", "def", "jk", "new"), read.messages());
        assertTrue(read.warnings().contains("2 packets that TCP sent again"), read.warnings());
        assertEquals(Read.cleanly("cd", "ab"), read(pcap(RAW, tcp(12, 0, "cd"), tcp(10, 0, "ab"))));
    }

    @Test
    void fragmentsAreJoinedInAnyOrder() {
        byte[] whole = udp("0123456789abcdef!");
        byte[] front = Arrays.copyOf(whole, 16);
        byte[] back = Arrays.copyOfRange(whole, 16, whole.length);
        Read read = read(pcap(
                RAW,
                ipv4(IpPacket.UDP, 7, 2, back),
                ipv4(IpPacket.UDP, 8, 0x2000, front),
                ipv6(0, join(hex("2c00 000000000000  1100 0001 00000007"), front)),
                ipv4(IpPacket.UDP, 7, 0x2000, front),
                ipv6(44, join(hex("1100 0010 00000007"), back))));
        assertEquals(Collections.nCopies(2, "0123456789abcdef!"), read.messages());
        assertTrue(read.warnings().contains("1 datagram with a fragment missing"), read.warnings());
    }

    @Test
    void pcapngMayHaveSectionsInBothByteOrdersAndEveryKindOfPacketBlock() {
        byte[] packet = datagram("a");
        int length = packet.length;
        byte[] file = join(
                block(BIG_ENDIAN, 0x0A0D0D0A, hex("1a2b3c4d 0001 0000 ffffffffffffffff")),
                block(BIG_ENDIAN, 1, hex("0001 0000 00000000")),
                block(BIG_ENDIAN, 1, hex("0065 0000 00000000")),
                block(BIG_ENDIAN, 6, ints(BIG_ENDIAN, 1, 0, 0, length, length), packet, new byte[11]),
                block(BIG_ENDIAN, 0xBAD, new byte[5]),
                block(BIG_ENDIAN, 2, hex("0001 0009"), ints(BIG_ENDIAN, 0, 0, length, length), datagram("b")),
                block(LITTLE_ENDIAN, 0x0A0D0D0A, hex("4d3c2b1a 0100 0000 ffffffffffffffff")),
                block(LITTLE_ENDIAN, 1, hex("6500 0000 00000000")),
                block(LITTLE_ENDIAN, 3, ints(LITTLE_ENDIAN, length), datagram("c")));
        assertEquals(Read.cleanly("a", "b", "c"), read(file));
        file[file.length - 1] ^= 1;
        assertTrue(read(file).error().contains("pcapng capture is damaged"));
    }

    @Test
    void aCutOrAnAbsurdLengthIsAnErrorThatNamesTheFormat() throws IOException {
        byte[] file = pcap(RAW, datagram("a"));
        for (int length = 4; length < file.length; length++) {
            String error = read(Arrays.copyOf(file, length)).error();
            assertEquals(length != 24, error.contains("pcap capture is cut short"), length + ": " + error);
        }
        assertTrue(read(Arrays.copyOf(real("tshark.pcapng"), 1001)).error().contains("pcapng capture is cut short"));
        assertTrue(read(join(file, ints(BIG_ENDIAN, 0, 0, -1, -1))).error().contains("declares 4294967295 bytes"));
    }
}
