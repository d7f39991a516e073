"""The linear interpolant with its decoding-error warp, its grids, and the count head."""

import math

import torch
import torch.nn.functional as F
from layers import linear
from model_file import ModelFile, Tensors
from torch import Tensor


class Course:
    def __init__(self, model: ModelFile, classes: int) -> None:
        self.scale = model.number("interpolant.scale")
        self.finest = model.count("time.grid")
        self.coarsest = int(model.settings.get("time.coarsest-grid", 1))
        polynomial = model.settings["interpolant.schedule"] == "polynomial"
        self.exponent = model.number("interpolant.exponent") if polynomial else 1
        z = torch.linspace(-8, 8, 1601, dtype=torch.float64)
        self.leads = torch.linspace(0, 14, 1401, dtype=torch.float64)
        beaten = -torch.expm1((classes - 1) * torch.special.log_ndtr(z + self.leads[:, None]))
        error = beaten @ (-z * z / 2).exp()
        self.warped = 1 - error / error[0]
        self.cutoff = model.number("interpolant.cutoff")
        if model.settings["interpolant.cutoff-warped"] == "true":
            self.cutoff = float(self.time(torch.tensor(self.cutoff)))

    def time(self, warped: Tensor) -> Tensor:
        odds = _interpolate(warped.double(), self.warped, self.leads) * self.scale
        return torch.where(warped >= 1, 1, odds / (1 + odds)).float()

    def fraction(self, time: Tensor) -> Tensor:
        return (time / self.cutoff).clamp(max=1) ** self.exponent

    def draw(self, count: int, limit: int) -> tuple[Tensor, Tensor, Tensor]:
        """A step of a random grid for each example, and its elements' insertion times on it."""
        steps = (
            self.coarsest * ((self.finest + 1) / self.coarsest) ** torch.rand(count, 1)
        ).floor()
        step = ((torch.arange(count)[:, None] + torch.rand(count, 1)) / count * steps).floor()
        due = torch.rand(count, limit) ** (1 / self.exponent) * self.cutoff
        warped = _interpolate((due / (1 - due) / self.scale).double(), self.leads, self.warped)
        inserted = self.time((warped * steps).floor() / steps)
        return self.time(step / steps), self.time((step + 1) / steps), inserted


def _interpolate(x: Tensor, known: Tensor, values: Tensor) -> Tensor:
    above = torch.searchsorted(known, x).clamp(1, len(known) - 1)
    between = (x - known[above - 1]) / (known[above] - known[above - 1]).clamp(min=1e-300)
    return torch.lerp(values[above - 1], values[above], between.clamp(0, 1))


def size_law(w: Tensors, summary: Tensor, size: Tensor, left: Tensor) -> Tensor:
    """The log-probability of each final size, for states of `size` [B, 1] with nothing given."""
    logits = linear(w, "head/size", summary)
    missing = torch.arange(logits.shape[1]) - size
    some = missing.clamp(min=0)
    bayes = (some + size + 1).lgamma() - (some + 1).lgamma() + some * left.clamp(min=1e-6).log()
    return F.log_softmax((logits + bayes).masked_fill(missing < 0, -math.inf), -1)
