/** What a network is given and what it returns, as symbolic tensors. */
@NullMarked
package dev.efm.api.network;

import org.jspecify.annotations.NullMarked;
