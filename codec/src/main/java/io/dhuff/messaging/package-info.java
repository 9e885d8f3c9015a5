/** What the messaging server and client have in common: a connection, its listener, and a request's error. */
@NullMarked
package io.dhuff.messaging;

import org.jspecify.annotations.NullMarked;
