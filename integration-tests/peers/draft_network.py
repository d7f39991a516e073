"""The twin of the compact molecule network."""

import math
from typing import NamedTuple

import torch
import torch.nn.functional as F
from graph_batch import Graphs, ends, square
from layers import Compiler, evidence, linear, normalize, time_features, within
from model_file import ModelFile, Tensors
from torch import Tensor

VALENCES = {"C": 4, "N": 3, "O": 2, "F": 1, "N+": 4, "O-": 1, "C-": 3, "N-": 2, "O+": 3}
HIDDEN = ("read", "pick", "gate", "value", "exchange/out", "rows", "pairs/first", "pairs/second")


class Draft(NamedTuple):
    atom_logits: Tensor
    scores: Tensor
    bonds: Tensor


class DraftNetwork:
    def __init__(self, model: ModelFile, weights: Tensors, compiler: Compiler) -> None:
        self.limit = int(model.description["max-atoms"])
        self.heads = model.count("network.heads")
        self.scale = model.number("interpolant.scale")
        types = model.description["atom-types"].split()
        self.valences = torch.tensor([float(VALENCES[kind]) for kind in types])
        self.w = within(weights, "network")
        self.stages = [within(self.w, f"stage{i}") for i in range(model.count("network.layers"))]
        self.begin = compiler.block(self._begin)
        self.stage = compiler.block(self._stage)

    @staticmethod
    def is_hidden(name: str) -> bool:
        return name.endswith("/matrix") and (
            name[:-7].endswith(HIDDEN) or "network/summary" in name
        )

    def drafts(self, batch: Graphs) -> list[tuple[Tensor, Tensor]]:
        """Each stage's atom logits and bond logits."""
        hidden, draft, context, raw, free = self.begin(batch)
        results = []
        for w in self.stages:
            hidden, draft = self.stage(w, batch, hidden, draft, context, raw, free)
            results.append((draft.atom_logits, (draft.bonds + 1e-7).log()))
        return results

    def summary(self, batch: Graphs) -> Tensor:
        w, (atoms, bonds) = self.w, batch[:2]
        seen = evidence(bonds.values, bonds.level, self.scale)
        odds = F.pad((seen[..., 1:] - seen[..., :1]).clamp(-15, 15), (1, 0))
        draft = Draft(evidence(atoms.values, atoms.level, self.scale), odds, odds.softmax(-1))
        inputs = torch.cat([self._structure(draft, bonds.mask)[0], _clocks(atoms.level)], -1)
        position = w["growth/position/table"][: inputs.shape[1]]
        features = F.silu(linear(w, "growth/in", inputs) + position)
        pooled = torch.cat([0.3 * (features * atoms.mask).sum(1), self._whole(batch)], -1)
        return F.silu(linear(w, "summary/out", linear(w, "summary/in", pooled).relu()))

    def _whole(self, batch: Graphs) -> Tensor:
        filled = batch.atoms.mask[..., 0]
        times = [time_features(batch.start, 3), time_features(batch.grown, 3)]
        return torch.cat([*times, F.pad(filled, (0, self.limit - filled.shape[1]))], -1)

    def _rows(self, matrices: Tensor) -> Tensor:
        return F.pad(matrices.transpose(2, 3), (0, self.limit - matrices.shape[1])).flatten(2)

    def _begin(self, batch: Graphs) -> tuple[Tensor, Draft, Tensor, Tensor, Tensor]:
        w, (atoms, bonds) = self.w, batch[:2]
        size, pairs = atoms.values.shape[1], bonds.values.shape[1]
        jump = time_features((batch.end - batch.start) / (1 - batch.start).clamp(min=1e-6), 3)
        inner = linear(w, "context/whole", self._whole(batch)) + linear(w, "context/jump", jump)
        context = F.silu(linear(w, "context/out", F.silu(inner)))[:, None]
        raw = (bonds.values[..., 1:] - bonds.values[..., :1]) * bonds.mask / self.scale
        inputs = [
            atoms.values / self.scale,
            0.7 * self._rows(square(raw, size)),
            _clocks(atoms.level),
        ]
        hidden = linear(w, "raw", torch.cat(inputs, -1)) + w["position/table"][:size]
        gains = 2 * linear(w, "first/gains", context)
        logits = w["first/atoms/table"][:size] + atoms.values * gains[..., :1]
        seen = evidence(bonds.values, bonds.level, self.scale)
        odds = F.pad(raw * gains[..., 1:2] + seen[..., 1:] - seen[..., :1], (0, 1))
        scores = odds + w["first/bonds/table"][:pairs] + torch.tensor([-1.5, -3.5, -4.5, 0])
        free = bonds.mask * (bonds.level < 1)
        draft = _tree(logits + evidence(atoms.values, atoms.level, self.scale), scores, free)
        return hidden + linear(w, "told", context), draft, context, raw, free

    def _structure(self, draft: Draft, mask: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        size = draft.atom_logits.shape[1]
        first, second = ends(size)
        types = draft.atom_logits.softmax(-1)
        present = draft.bonds[..., 1:] * mask
        bonds = square(present, size)
        adjacency = bonds.sum(-1)
        two = adjacency @ adjacency * (1 - torch.eye(size))
        used = (bonds * torch.tensor([1.0, 2.0, 3.0])).sum((2, 3))
        free = (types * self.valences).sum(-1) - used
        earlier = adjacency.tril(-1)
        counts = [
            adjacency.sum(-1) - 2,
            used - 2,
            free - 1,
            (-2 * free).relu(),
            earlier.sum(-1) - 1,
        ]
        counts += [(two * adjacency).sum(-1), 0.3 * two.square().sum(-1)]
        counts += [(adjacency * (1 - adjacency)).sum(-1)]
        rows = self._rows(torch.cat([bonds, two[..., None]], -1))
        bonded = present.sum(-1)
        own = [0.5 * two[:, second, first], 0.15 * (two @ adjacency)[:, second, first]]
        own += [0.5 * free[:, first], 0.5 * free[:, second], 2 * bonded * (1 - bonded)]
        return (
            torch.cat([types, rows, torch.stack(counts, -1)], -1),
            torch.cat([draft.bonds, torch.stack(own, -1)], -1),
            torch.cat([bonds, torch.stack([0.5 * two, earlier], -1)], -1),
        )

    def _stage(
        self,
        w: Tensors,
        batch: Graphs,
        hidden: Tensor,
        draft: Draft,
        context: Tensor,
        raw: Tensor,
        free: Tensor,
    ) -> tuple[Tensor, Draft]:
        size = hidden.shape[1]
        first, second = ends(size)
        atoms, pairs, links = self._structure(draft, batch.bonds.mask)
        hidden = hidden + linear(w, "read", atoms)
        x = normalize(hidden)
        picked = linear(w, "exchange/pick", x).unflatten(-1, (self.heads, self.limit))[..., :size]
        picked = 0.3 * picked.transpose(1, 2) * batch.atoms.mask.mT[:, None]
        weights = (links @ w["exchange/links"].T).permute(0, 3, 1, 2) + picked
        messages = weights @ x.unflatten(-1, (self.heads, -1)).transpose(1, 2)
        both = torch.cat([x, messages.transpose(1, 2).flatten(2)], -1)
        gated = F.silu(linear(w, "exchange/gate", both)) * linear(w, "exchange/value", both)
        hidden = hidden + linear(w, "exchange/out", gated)
        x = normalize(hidden)
        gains = 2 * linear(w, "revise/gains", context)
        logits = draft.atom_logits * (1 + gains[..., 2:3] / 4) + linear(w, "revise/atoms", x)
        rows = linear(w, "revise/rows", x).unflatten(-1, (4, self.limit)).transpose(2, 3)
        inner = linear(w, "revise/pairs/first", x)[:, first]
        inner = inner + linear(w, "revise/pairs/second", x)[:, second]
        inner = inner + linear(w, "revise/pairs/own", torch.cat([pairs, 0.2 * raw], -1))
        inner = inner + w["revise/pairs/position/table"][: len(first)]
        scores = (
            draft.scores * (1 + gains[..., 3:4] / 4)
            + rows[:, first, second]
            + rows[:, second, first]
        )
        scores = scores + 2 * linear(w, "revise/pairs/out", F.silu(inner))
        scores = scores + F.pad(raw * gains[..., 1:2], (0, 1))
        return hidden, _tree(logits + batch.atoms.values * gains[..., :1], scores, free)


def _clocks(level: Tensor) -> Tensor:
    return torch.cat([time_features(level, 3), (level >= 1).float()], -1)


def _tree(atom_logits: Tensor, scores: Tensor, free: Tensor) -> Draft:
    size = atom_logits.shape[1]
    later = F.one_hot(ends(size)[1], size).float()
    odds = scores[..., :3].clamp(-15, 15).exp()
    some = odds.sum(-1, keepdim=True)
    claim = (some * scores[..., 3:].clamp(-10, 10).exp() * free)[..., 0]
    parent = (claim / ((claim @ later + 1e-5) @ later.T))[..., None]
    rest = (1 - parent).relu() / (some + math.exp(2))
    return Draft(
        atom_logits, scores, torch.cat([rest * math.exp(2), odds * (parent / some + rest)], -1)
    )
