/** Takes the UDP and TCP payloads out of pcap and pcapng files. */
@NullMarked
package io.dhuff.cli.io.capture;

import org.jspecify.annotations.NullMarked;
