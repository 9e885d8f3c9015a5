package io.dhuff;

/**
 * The state of one end's modem, at one moment. Only dhuff implements this interface, and later versions may add methods.
 */
public interface ModemStats {
    /** {@return the symbols a second that this side sends; 0 while its direction is being measured} */
    double sendSymbolRate();

    /** {@return the frequency of the wave that this side's symbols ride on, two digits each; 0 at baseband} */
    double sendCentreHz();

    /** {@return the symbols a second that the peer has been told to send; 0 while its direction is being measured} */
    double receiveSymbolRate();

    /** {@return the frequency of the wave that the peer's symbols ride on, two digits each; 0 at baseband} */
    double receiveCentreHz();

    /** {@return the rms signal over the error after the equaliser, in dB; NaN while the peer is not heard} */
    double snrDb();

    /** {@return how often the direction from this side has been measured and trained; more than 1 after a change} */
    long trainings();
}
