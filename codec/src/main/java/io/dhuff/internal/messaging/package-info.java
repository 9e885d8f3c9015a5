/** The machinery that the messaging server and client share. */
@NullMarked
package io.dhuff.internal.messaging;

import org.jspecify.annotations.NullMarked;
