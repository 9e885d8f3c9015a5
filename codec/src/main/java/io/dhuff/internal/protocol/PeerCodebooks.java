package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.AlphabetPacker;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryCode;
import io.dhuff.internal.proto.CodebookSummary;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The codebooks that peers gave to the connections of one context: a cache, and one budget for all the memory that they
 * take, whether on their way, in use or idle. Room is reserved before a peer is told to send.
 */
public final class PeerCodebooks {
    private final long budgetBytes;

    /** Each arity has tables of its own, so each is paid for. Least recently used first. */
    private final Map<Key, Entry> cache = new LinkedHashMap<>(16, 0.75f, true);

    private long usedBytes;

    public PeerCodebooks(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    /** Unpacks a codebook that room was reserved for. With no phrases it would need more, so the count must be exact. */
    public static CodeFamily unpack(ByteString packed, @Nullable Alphabet base, CodebookSummary announced) {
        CodeFamily family =
                unpack(packed, base, announced.getHash(), announced.getPhrases(), announced.getPhraseBytes());
        if (family.alphabet().phraseCount() != announced.getPhrases()) {
            throw new DhuffException(
                    ErrorCode.INVALID_CODEBOOK,
                    "the peer sent a codebook of %d phrases, having announced %d"
                            .formatted(family.alphabet().phraseCount(), announced.getPhrases()));
        }
        return family;
    }

    /** Unpacks a codebook, and checks it against the hash that was announced. */
    public static CodeFamily unpack(
            ByteString packed, @Nullable Alphabet base, ByteString hash, int phrases, int bytes) {
        Alphabet alphabet = AlphabetPacker.unpack(packed.toByteArray(), base, phrases, bytes);
        if (!ByteString.copyFrom(alphabet.hash()).equals(hash)) {
            throw new DhuffException(
                    ErrorCode.INVALID_CODEBOOK,
                    "the peer sent codebook %.12s, which is not the one it announced".formatted(alphabet.hashHex()));
        }
        return new CodeFamily(alphabet);
    }

    /** The cached codebook, or null if there is none or no room for its tables at this arity. */
    public synchronized @Nullable Lease find(ByteString hash, int arity) {
        Entry entry = cache.get(new Key(hash, arity));
        if (entry != null) {
            return new Lease(entry);
        }
        for (Map.Entry<Key, Entry> other : cache.entrySet()) {
            CodeFamily family = other.getValue().family;
            if (family != null && other.getKey().hash().equals(hash)) {
                Lease lease = reserve(other.getValue().bytes);
                if (lease != null) {
                    lease.fill(family, arity, true);
                }
                return lease;
            }
        }
        return null;
    }

    /** Room for a codebook that is yet to come, or null if there is none. */
    public synchronized @Nullable Lease reserve(CodebookSummary codebook) {
        return reserve(CodeFamily.estimateHeapBytes(codebook.getPhrases(), codebook.getPhraseBytes())
                + codebook.getPackedBytes());
    }

    /** Caches a codebook that has already come, if there is room. */
    public synchronized @Nullable Lease keep(CodeFamily family, int arity) {
        Alphabet alphabet = family.alphabet();
        Lease lease = find(ByteString.copyFrom(alphabet.hash()), arity);
        if (lease == null) {
            lease = reserve(CodeFamily.estimateHeapBytes(alphabet.phraseCount(), alphabet.phraseBytes()));
            if (lease != null) {
                lease.fill(family, arity, true);
            }
        }
        return lease;
    }

    /** Up to {@code count} cached codebooks by their hashes, the most recently used first. */
    public synchronized Map<ByteString, CodeFamily> recent(int count) {
        Map<ByteString, CodeFamily> recent = new LinkedHashMap<>();
        List<Map.Entry<Key, Entry>> entries = new ArrayList<>(cache.entrySet());
        for (int i = entries.size() - 1; i >= 0 && recent.size() < count; i--) {
            CodeFamily family = entries.get(i).getValue().family;
            if (family != null) {
                recent.putIfAbsent(entries.get(i).getKey().hash(), family);
            }
        }
        return recent;
    }

    private @Nullable Lease reserve(long bytes) {
        return take(bytes) ? new Lease(new Entry(bytes)) : null;
    }

    private boolean take(long bytes) {
        if (bytes > budgetBytes) {
            return false;
        }
        for (Iterator<Entry> entries = cache.values().iterator(); usedBytes + bytes > budgetBytes; ) {
            if (!entries.hasNext()) {
                return false;
            }
            Entry entry = entries.next();
            if (entry.leases == 0) {
                entries.remove();
                usedBytes -= entry.bytes + entry.historyBytes;
            }
        }
        usedBytes += bytes;
        return true;
    }

    private record Key(ByteString hash, int arity) {}

    private static final class Entry {
        final long bytes;

        /** For the tables of history, once a connection has needed them. */
        long historyBytes;

        @Nullable
        CodeFamily family;

        int leases;
        boolean cached;

        Entry(long bytes) {
            this.bytes = bytes;
        }
    }

    /** One connection's hold on some of the budget. It is released once. */
    public final class Lease {
        private Entry entry;

        private Lease(Entry entry) {
            this.entry = entry;
            entry.leases++;
        }

        /** Null until it is filled. */
        public @Nullable CodeFamily family() {
            synchronized (PeerCodebooks.this) {
                return entry.family;
            }
        }

        /** Puts a verified codebook in the room. Returns the one to use: an equal one may have been cached meanwhile. */
        public CodeFamily fill(CodeFamily family, int arity, boolean cacheable) {
            synchronized (PeerCodebooks.this) {
                Key key = new Key(ByteString.copyFrom(family.alphabet().hash()), arity);
                Entry earlier = cacheable ? cache.putIfAbsent(key, entry) : null;
                if (earlier != null && earlier.family != null) {
                    if (earlier.historyBytes == 0) {
                        earlier.historyBytes = entry.historyBytes;
                        entry.historyBytes = 0;
                    }
                    release();
                    entry = earlier;
                    entry.leases++;
                    return earlier.family;
                }
                entry.family = family;
                entry.cached = cacheable;
                return family;
            }
        }

        /** This lease, with room for the tables of history too. If there is none, it is released. */
        public @Nullable Lease withHistoryTables(int announcedPhrases) {
            synchronized (PeerCodebooks.this) {
                CodeFamily family = entry.family;
                long bytes = HistoryCode.estimateHeapBytes(
                        family == null ? announcedPhrases : family.alphabet().phraseCount());
                if (entry.historyBytes == 0 && !take(bytes)) {
                    release();
                    return null;
                }
                entry.historyBytes = bytes;
                return this;
            }
        }

        public void release() {
            synchronized (PeerCodebooks.this) {
                if (--entry.leases == 0 && !entry.cached) {
                    usedBytes -= entry.bytes + entry.historyBytes;
                }
            }
        }
    }
}
