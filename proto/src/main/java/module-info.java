/** The generated classes of dhuff's control messages and codebook files. It has no public API. */
// Some of the modules named here are built later, and protobuf has no descriptor.
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.dhuff.proto {
    requires transitive com.google.protobuf;

    // protobuf reads a message's fields by reflection, as in toString().
    exports io.dhuff.internal.proto to
            io.dhuff.codec,
            com.google.protobuf;
}
