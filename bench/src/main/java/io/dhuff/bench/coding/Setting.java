package io.dhuff.bench.coding;

import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;

/**
 * One way to use dhuff, by its name in the benchmarks: {@code 3} is a codebook at arity 3, {@code history-3} adds history,
 * and {@code adaptive-3} is history with no codebook.
 */
record Setting(Codebook codebook, int arity, int historyBytes) {
    static Setting parse(String name, MessageSet set) {
        return new Setting(
                name.startsWith("adaptive-") ? Codebook.builtIn() : set.codebook(),
                Integer.parseInt(name.substring(name.indexOf('-') + 1)),
                name.contains("-") ? HistoryStream.HISTORY_BYTES : 0);
    }

    DhuffContext sender() {
        return with(DhuffContext.forClient()).history(historyBytes).build();
    }

    DhuffContext receiver() {
        return with(DhuffContext.forServer()).peerHistoryMemory(Long.MAX_VALUE).build();
    }

    private DhuffContext.Builder with(DhuffContext.Builder side) {
        side.arities(arity).executor(Runnable::run);
        return codebook.equals(Codebook.builtIn()) ? side : side.codebook(codebook);
    }
}
