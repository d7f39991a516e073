"""One step of training: clipping, AdamW or Muon, and the moving average."""

from collections import defaultdict
from collections.abc import Callable

import torch
from model_file import ModelFile, Tensors
from torch import Tensor


class Optimizer:
    """Muon is written out because torch.optim.Muon works in bfloat16, which few CPUs have."""

    def __init__(self, model: ModelFile, weights: Tensors, hidden: Callable[[str], bool]) -> None:
        muon = model.settings["train.optimizer"] == "muon"
        self.model = model
        self.weights = list(weights.values())
        self.average = [w.detach().clone() for w in self.weights]
        self.groups: dict[tuple[int, ...], list[Tensor]] = defaultdict(list)
        rest = []
        for name, w in weights.items():
            if muon and hidden(name):
                self.groups[tuple(w.shape)].append(w)
            else:
                rest.append(w)
        self.momenta = {shape: torch.zeros(len(ws), *shape) for shape, ws in self.groups.items()}
        self.adam = torch.optim.AdamW(
            rest,
            lr=model.number("train.rate"),
            betas=(model.number("train.beta1"), model.number("train.beta2")),
            weight_decay=model.number("train.weight-decay"),
            fused=True,
        )

    def step(self) -> None:
        torch.nn.utils.clip_grad_norm_(self.weights, self.model.number("train.clip"), foreach=True)
        self.adam.step()
        rate = self.model.number("train.muon-rate")
        with torch.no_grad():
            for (rows, columns), group in self.groups.items():
                gradient = torch.stack(
                    [torch.zeros_like(w) if w.grad is None else w.grad for w in group]
                )
                momentum = self.momenta[rows, columns].mul_(0.95).add_(gradient)
                update = orthogonalize(gradient.add_(momentum, alpha=0.95))
                torch._foreach_mul_(group, 1 - rate * self.model.number("train.weight-decay"))
                torch._foreach_add_(
                    group, list(update), alpha=-rate * max(1, columns / rows) ** 0.5
                )
            torch._foreach_lerp_(self.average, self.weights, 1 - self.model.number("train.ema"))
        for w in self.weights:
            w.grad = None


def orthogonalize(matrices: Tensor) -> Tensor:
    tall = matrices.shape[1] > matrices.shape[2]
    x = matrices.mT if tall else matrices
    x = x / (x.norm(dim=(1, 2), keepdim=True) + 1e-12)
    for _ in range(5):
        gram = x @ x.mT
        x = torch.baddbmm(
            x, torch.baddbmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445
        )
    return x.mT if tall else x
