/** A messaging client: one-way messages, requests, and reconnection. */
@NullMarked
package io.dhuff.client;

import org.jspecify.annotations.NullMarked;
