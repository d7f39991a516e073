package dev.efm.sdk.derivative;

import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.List;

/** The rules that both modes share: those whose Jacobian is its own transpose, apart from broadcasting. */
final class Jacobians {
    private Jacobians() {}

    /** Returns the operands through which a derivative flows into a node. */
    static List<Tensor> operands(Tensor node) {
        return switch (node.op()) {
            case GREATER, ONE_HOT, STOP_GRADIENT -> List.of();
            case GATHER -> node.inputs().subList(0, 1);
            case MUL -> isSilu(node) ? node.inputs().subList(0, 1) : node.inputs();
            default -> node.inputs();
        };
    }

    /** Returns d times the derivative of y by one of its {@link #operands}. A tie in MAX or MIN goes to the first. */
    static Tensor times(Tensor y, int operand, Tensor d) {
        Tensor a = y.inputs().get(0);
        Tensor b = y.inputs().get(y.inputs().size() - 1);
        boolean first = operand == 0;
        return switch (y.op()) {
            case ADD -> d;
            case SUB -> first ? d : d.times(-1);
            // (x σ)′ = σ + y (1 − σ)
            case MUL -> d.times(isSilu(y) ? b.plus(y.times(b.complement())) : first ? b : a);
            case DIV -> first ? d.over(b) : d.over(b).times(y).times(-1);
            case MAX -> d.times(first ? b.greater(a).complement() : b.greater(a));
            case MIN -> d.times(first ? a.greater(b).complement() : a.greater(b));
            case EXP -> d.times(y);
            case LOG -> d.over(a);
            case SQRT -> d.over(y.times(2));
            case SIN -> d.times(a.cos());
            case COS -> d.times(a.sin()).times(-1);
            case TANH -> d.times(y.square().complement());
            case SIGMOID -> d.times(y.times(y.complement()));
            case RELU -> d.times(y.greater(Tensor.scalar(0)));
            case SOFTMAX -> y.times(d.minus(d.times(y).sum(-1)));
            case NORMALIZE -> Normalization.jacobianTimes(a, y, d);
            default -> throw new IllegalArgumentException(y + " has no symmetric Jacobian");
        };
    }

    /** Returns each entry's share in a {@link Op#REDUCE_MAX}: the largest entries split it equally. */
    static Tensor shares(Tensor maximum) {
        Tensor largest = maximum.greater(maximum.inputs().get(0)).complement();
        return largest.over(largest.sum(maximum.attributes().get(0)));
    }

    static Tensor zeros(Shape shape) {
        return Tensor.scalar(0).broadcastTo(shape);
    }

    private static boolean isSilu(Tensor product) {
        Tensor gate = product.inputs().get(1);
        return gate.op() == Op.SIGMOID && gate.inputs().equals(product.inputs().subList(0, 1));
    }
}
