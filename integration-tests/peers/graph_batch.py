"""A batch of molecular graphs, as both networks take it."""

from typing import NamedTuple

import torch
from torch import Tensor


class Rows(NamedTuple):
    """Latents [B, R, V], with each row's level and mask [B, R, 1]."""

    values: Tensor
    level: Tensor
    mask: Tensor


class Graphs(NamedTuple):
    """Atoms and unordered pairs, with the jump's times and the share grown [B, 1]."""

    atoms: Rows
    bonds: Rows
    start: Tensor
    end: Tensor
    grown: Tensor


def ends(size: int) -> tuple[Tensor, Tensor]:
    """The earlier and the later atom of each pair."""
    second, first = torch.tril_indices(size, size, -1)
    return first, second


def square(pairs: Tensor, size: int) -> Tensor:
    """Pair rows [B, P, C] as symmetric matrices [B, N, N, C] with a zero diagonal."""
    row, column = torch.arange(size)[:, None], torch.arange(size)
    later, earlier = torch.maximum(row, column), torch.minimum(row, column)
    index = torch.where(row == column, 0, later * (later - 1) // 2 + earlier)
    return pairs[:, index] * (row != column)[..., None]
