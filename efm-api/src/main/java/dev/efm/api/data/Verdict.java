package dev.efm.api.data;

/** Whether a generated sample is fit to be written. */
public enum Verdict {
    /** It is well formed and in one piece. */
    VALID,
    /** It is well formed, but in several pieces, as a disconnected molecule is. */
    FRAGMENTED,
    /** It is well formed, but misses something that was asked for, as a conformer of the wrong isomer does. */
    FLAWED,
    /** It breaks the modality's rules. */
    INVALID
}
