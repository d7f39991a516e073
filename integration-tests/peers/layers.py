"""The layers that the twins share. Weights are looked up by their names in the model file."""

import math
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import torch
import torch.nn.functional as F
from model_file import Tensors
from torch import Tensor

P = ParamSpec("P")
R = TypeVar("R")


def within(weights: Tensors, scope: str) -> dict[str, Tensor]:
    prefix = scope + "/"
    return {name.removeprefix(prefix): w for name, w in weights.items() if name.startswith(prefix)}


def linear(w: Tensors, name: str, x: Tensor) -> Tensor:
    return F.linear(x, w[name + "/matrix"].T, w.get(name + "/bias"))


def normalize(x: Tensor, gain: Tensor | None = None, bias: Tensor | None = None) -> Tensor:
    return F.layer_norm(x, x.shape[-1:], gain, bias)


def time_features(time: Tensor, waves: int) -> Tensor:
    angles = time * (math.pi * torch.arange(1, waves + 1))
    return torch.cat([time, angles.sin(), 1 - angles.cos()], -1)


def evidence(values: Tensor, level: Tensor, scale: float) -> Tensor:
    raw = values * (level / ((1 - level) * scale).clamp(min=0.05) ** 2)
    return (raw - raw.amax(-1, keepdim=True)).clamp(min=-20)


class Compiler:
    """Runs blocks eagerly, or through torch.compile while `active`.

    With only the batch axis dynamic, a block is compiled for each padded size, which gives the
    fastest kernels. Callers leave rare sizes eager, as they would never repay their compilation.
    """

    def __init__(self, enabled: bool) -> None:
        self.enabled = enabled
        self.active = enabled
        torch._dynamo.config.recompile_limit = 64

    def choose(self, common: bool) -> None:
        self.active = self.enabled and common

    def block(self, function: Callable[P, R], axes: int = 1) -> Callable[P, R]:
        """Wraps a function whose tensor arguments have up to so many dynamic leading axes."""
        compiled = torch.compile(function, dynamic=False, fullgraph=True)

        def run(*args: P.args, **kwargs: P.kwargs) -> R:
            if not self.active:
                return function(*args, **kwargs)
            _mark(args, axes)
            result: R = compiled(*args, **kwargs)
            return result

        return run


def _mark(values: tuple[Any, ...], axes: int) -> None:
    for value in values:
        if isinstance(value, Tensor):
            for axis in range(min(axes, value.dim() - value.is_floating_point())):
                torch._dynamo.maybe_mark_dynamic(value, axis)
        elif isinstance(value, tuple):
            _mark(value, axes)
