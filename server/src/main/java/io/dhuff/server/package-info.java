/** A messaging server: one-way messages, replies to requests, and push. */
@NullMarked
package io.dhuff.server;

import org.jspecify.annotations.NullMarked;
