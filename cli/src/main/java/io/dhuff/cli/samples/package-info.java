/** Files of samples: WAV, SigMF, tables of text and bare numbers. Nothing here knows what the samples carry. */
@NullMarked
package io.dhuff.cli.samples;

import org.jspecify.annotations.NullMarked;
