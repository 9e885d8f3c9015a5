/** Chooses phrases and weights from sample messages. Not API. */
@NullMarked
package io.dhuff.internal.training;

import org.jspecify.annotations.NullMarked;
