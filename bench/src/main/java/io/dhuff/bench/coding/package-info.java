/** The coder and the handler beside their peers. */
@NullMarked
package io.dhuff.bench.coding;

import org.jspecify.annotations.NullMarked;
