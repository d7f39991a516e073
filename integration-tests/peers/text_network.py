"""The compact text network, with no token given."""

import math
from typing import NamedTuple

import torch
import torch.nn.functional as F
from layers import Compiler, linear, normalize, time_features, within
from model_file import ModelFile, Tensors
from torch import Tensor

WAVES = 6


class Tokens(NamedTuple):
    """Latents [B, N, V]; levels at both ends of the jump, and the mask [B, N, 1]; times [B, 1]."""

    values: Tensor
    level: Tensor
    target: Tensor
    mask: Tensor
    start: Tensor
    end: Tensor
    grown: Tensor


class Features(NamedTuple):
    hidden: Tensor
    condition: Tensor
    now: Tensor


def modulate(w: Tensors, name: str, x: Tensor, condition: Tensor) -> Tensor:
    scale, shift = (linear(w, f"{name}/{part}", condition) for part in ("scale", "shift"))
    return torch.addcmul(shift, normalize(x), 1 + scale)


class TextNetwork:
    def __init__(
        self, model: ModelFile, weights: Tensors, prior: Tensor, compiler: Compiler
    ) -> None:
        self.w = within(weights, "network")
        self.blocks = [within(self.w, f"block{i}") for i in range(model.count("network.layers"))]
        self.heads = model.count("network.heads")
        self.scale = model.number("interpolant.scale")
        self.guidance = model.number("sample.guidance")
        self.prior = prior * model.number("sample.commonness")
        self.columns = torch.stack([self.prior, (-2 * prior).sqrt()], 1)
        self.decided = math.sqrt(-2 * float(prior.exp() @ prior)) + 1.3
        half = model.count("network.width") // self.heads // 2
        self.frequencies = 10_000 ** -(torch.arange(half) / half).repeat(2)
        self.read = compiler.block(self._read, axes=2)
        self.block = compiler.block(self._block, axes=2)

    @staticmethod
    def is_hidden(name: str) -> bool:
        layer = name.split("/")[-2]
        return name.endswith("/matrix") and layer in {"in", "out", "query", "key", "value", "gaps"}

    def _noise(self, level: Tensor) -> Tensor:
        return torch.maximum((1 - level) * self.scale, level / 12)

    def _clarity(self, level: Tensor) -> Tensor:
        return level / (level + (1 - level) * 3 * self.scale)

    def _lead(self, batch: Tokens) -> Tensor:
        now = batch.level / self._noise(batch.level)
        later = (batch.target / self._noise(batch.target)).clamp(max=self.decided)
        return now + 0.6 * (later - now).relu()

    def _alone(self, batch: Tokens) -> Tensor:
        return torch.addcmul(self.prior, batch.values, self._lead(batch) / self._noise(batch.level))

    def _read(self, batch: Tokens) -> Features:
        w, mask = self.w, batch.mask
        start, clarity = self._clarity(batch.start), self._clarity(batch.level)
        times = torch.cat([time_features(start, WAVES), time_features(batch.grown, 2)], -1)
        now = linear(w, "global/source", times)
        now = now + linear(
            w, "global/target", time_features(self._clarity(batch.end) - start, WAVES)
        )
        jump = time_features(self._clarity(batch.target) - clarity, WAVES)
        own = linear(w, "source", time_features(clarity, WAVES)) + linear(w, "jump", jump)
        condition = F.silu(own + now[:, None])
        belief = self._alone(batch).softmax(-1)
        size, places = mask.sum(1, keepdim=True), torch.arange(mask.shape[1])[:, None]
        after = (size - places).clamp(min=1)
        seen = [2 * belief @ w["tokens"].detach(), condition, 3 * belief.amax(-1, keepdim=True)]
        seen += [
            (places <= size).float(),
            mask,
            4 / after,
            after.log(),
            size.log1p().expand_as(mask),
        ]
        hidden = linear(w, "input", torch.cat(seen, -1)) + w["place/table"][: mask.shape[1]]
        return Features(hidden, condition, now)

    def _block(self, w: Tensors, h: Tensor, condition: Tensor, mask: Tensor) -> Tensor:
        x = F.pad(modulate(w, "mlp", h, condition) * mask, (0, 0, 1, 1))
        window = torch.cat([x[:, :-2], x[:, 1:-1], x[:, 2:]], -1)
        h = h + linear(w, "mlp/out", linear(w, "mlp/in", window).relu())
        x = modulate(w, "attention", h, condition)
        query, key, value = (
            linear(w, f"attention/{name}", x).unflatten(-1, (self.heads, -1)).transpose(1, 2)
            for name in ("query", "key", "value")
        )
        angles = torch.arange(h.shape[1])[:, None] * self.frequencies
        hiding = -1e9 * (1 - mask.mT[:, None])
        mixed = F.scaled_dot_product_attention(
            _rotate(query, angles), _rotate(key, angles), value, hiding
        )
        return h + linear(w, "attention/out", mixed.transpose(1, 2).flatten(2))

    def features(self, batch: Tokens) -> Features:
        h, condition, now = self.read(batch)
        for w in self.blocks:
            h = self.block(w, h, condition, batch.mask)
        return Features(modulate(self.w, "output", h, condition), condition, now)

    def _context(self, features: Features) -> Tensor:
        context = linear(self.w, "context", features.hidden)
        return context * (self.guidance / math.sqrt(context.shape[-1]))

    def diagonal_logits(self, batch: Tokens, features: Features) -> Tensor:
        return F.linear(self._context(features), self.w["tokens"]) + self._alone(batch)

    def jump_logits(self, batch: Tokens, features: Features) -> Tensor:
        jump = self._clarity(batch.target) - self._clarity(batch.level)
        gains = linear(self.w, "gains", torch.cat(features[:2], -1)) * (jump / (jump + 0.1))
        sharper, stronger, further, rarer = gains.split(1, -1)
        context = self._context(features) * (1 + sharper + stronger)
        table = torch.cat([self.w["tokens"], self.columns], -1)
        logits = F.linear(torch.cat([context, 1 + sharper, rarer], -1), table)
        lead = self._lead(batch) * (1 + sharper) + further
        return torch.addcmul(logits, batch.values, lead / self._noise(batch.level))

    def summary(self, batch: Tokens) -> Tensor:
        h, _, now = self.features(batch)
        size = batch.mask.sum(1)
        mean = (h * batch.mask).sum(1) / size.clamp(min=1)
        pooled = [h[:, 0] * batch.mask[:, 0], mean, mean, now, 4 / (size + 1), size.log1p()]
        pooled += [(size + 2).log(), torch.zeros_like(size)]
        return linear(self.w, "summary", torch.cat(pooled, -1)).relu()


def _rotate(x: Tensor, angles: Tensor) -> Tensor:
    first, second = x.chunk(2, -1)
    return x * angles.cos() + torch.cat([-second, first], -1) * angles.sin()
