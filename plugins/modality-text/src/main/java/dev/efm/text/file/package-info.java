/** Internal: reading and writing lines, JSON Lines and FASTA. */
@NullMarked
package dev.efm.text.file;

import org.jspecify.annotations.NullMarked;
