package io.dhuff.internal.protocol;

/** How much history one side would like to send with, and how much it takes from each peer and from all. */
public record HistoryPolicy(int sendBytes, int acceptBytes, HistoryBudget budget) {}
