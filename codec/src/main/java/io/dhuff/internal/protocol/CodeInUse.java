package io.dhuff.internal.protocol;

import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.proto.Choice;

/**
 * The code of one direction, where its codebook came from, and why the sender's own was passed over, if it was. Its
 * history is 0 if it has none, and never changes.
 */
public record CodeInUse(Code code, Origin origin, Choice.Obstacle obstacle, int historyBytes) {
    public enum Origin {
        SENDER,
        RECEIVER,
        BUILT_IN,
        LEARNED
    }

    public static CodeInUse chosen(Code code, Choice choice, Choice.Owner sender, int historyBytes) {
        Origin origin = choice.getOwner() == Choice.Owner.BUILT_IN
                ? Origin.BUILT_IN
                : choice.getOwner() == sender ? Origin.SENDER : Origin.RECEIVER;
        return new CodeInUse(code, origin, choice.getObstacle(), historyBytes);
    }

    public CodeInUse changedTo(Code code, boolean learned) {
        boolean builtIn = code.family().alphabet().equals(BuiltInAlphabet.get());
        Origin origin = builtIn ? Origin.BUILT_IN : learned ? Origin.LEARNED : Origin.SENDER;
        return new CodeInUse(code, origin, Choice.Obstacle.NO_OBSTACLE, historyBytes);
    }

    /** The same codebook, with its code at another arity. */
    public CodeInUse with(Code other) {
        return new CodeInUse(other, origin, obstacle, historyBytes);
    }

    public String reason() {
        if (origin == Origin.SENDER) {
            return "the sender's own codebook";
        }
        if (origin == Origin.LEARNED) {
            return "a codebook learned from this connection's messages";
        }
        return (origin == Origin.RECEIVER ? "the receiver's codebook" : "the built-in codebook")
                + switch (obstacle) {
                    case HAS_NONE -> ", since the sender has none";
                    case NOT_SHARED -> ", since the receiver lacks the sender's, which is not shared";
                    case NOT_ACCEPTED -> ", since the receiver lacks the sender's and accepts none";
                    case TOO_LARGE -> ", since the sender's is over the receiver's limits";
                    case NO_ROOM -> ", since the receiver has no room for the sender's";
                    case NO_OBSTACLE, UNRECOGNIZED -> "";
                };
    }
}
