package dev.efm.api.tensor;

/**
 * The operators that an {@link dev.efm.api.plugin.Engine} must run. Network authors use the methods of {@link Tensor}
 * and never need this table. Axes in {@link Tensor#attributes()} are non-negative.
 */
public enum Op {
    /** A value fed by {@link Tensor#name()}: data or a weight. */
    INPUT,
    /** The numbers in {@link Tensor#value()}. */
    CONSTANT,
    /** a + b, broadcast. */
    ADD,
    /** a − b, broadcast. */
    SUB,
    /** a · b, broadcast. */
    MUL,
    /** a / b, broadcast. */
    DIV,
    /** The larger of a and b, broadcast. */
    MAX,
    /** The smaller of a and b, broadcast. */
    MIN,
    /** 1 where a &gt; b and 0 elsewhere, broadcast. It has no gradient. */
    GREATER,
    /** The exponential. */
    EXP,
    /** The natural logarithm. */
    LOG,
    /** The square root. */
    SQRT,
    /** The sine. */
    SIN,
    /** The cosine. */
    COS,
    /** The hyperbolic tangent. */
    TANH,
    /** 1 / (1 + exp(−x)). */
    SIGMOID,
    /** max(x, 0). */
    RELU,
    /**
     * A matrix product over the last two axes. Attributes: whether a, and whether b, is transposed first (0 or 1).
     * Either b is a matrix (and a is transposed only if it is one too), or both have the same leading axes.
     */
    MATMUL,
    /** The sum over the axes in the attributes, which are kept with extent 1. */
    SUM,
    /** The maximum over the one axis in the attributes, which is kept with extent 1. */
    REDUCE_MAX,
    /** The softmax over the last axis. */
    SOFTMAX,
    /** The logarithm of the softmax over the last axis. */
    LOG_SOFTMAX,
    /** (x − mean) / sqrt(variance + {@link Tensor#NORM_EPSILON}) over the last axis, with no gain or bias. */
    NORMALIZE,
    /** The same entries in the node's shape. */
    RESHAPE,
    /** The axes in the order of the attributes. */
    TRANSPOSE,
    /** The input repeated to the node's shape. */
    BROADCAST,
    /** The inputs joined along the fixed axis in the attributes. */
    CONCAT,
    /** Attributes axis, from, to: that range of a fixed axis. */
    SLICE,
    /** Entries of a along the axis in the attributes, chosen by the indices b, whose axes replace that one. */
    GATHER,
    /** Floats with a new last axis that is 1 at the input's index and 0 elsewhere. */
    ONE_HOT,
    /** The input, as a constant to differentiation. */
    STOP_GRADIENT
}
