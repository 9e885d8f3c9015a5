package io.dhuff.huffman;

/** Which node a merge takes when several weigh the same. Every rule gives the same, least, total length. */
public enum TieRule {
    /** Takes the node whose earliest symbol comes first. */
    ALPHABETICAL,
    /**
     * Takes the shallowest subtree: a symbol before a merged node, and an older merged node before a newer one. Of all
     * optimal codes, this gives the least variance and the shortest longest codeword.
     */
    SHALLOW
}
