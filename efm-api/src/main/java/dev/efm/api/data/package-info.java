/** What a modality hands to the runtime, and gets from it. */
@NullMarked
package dev.efm.api.data;

import org.jspecify.annotations.NullMarked;
