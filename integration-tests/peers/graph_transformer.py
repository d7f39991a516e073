"""The twin of the paper's molecule network.

Its attention takes a softmax in each channel, so there is no fused attention kernel to call.
"""

import torch
from graph_batch import Graphs, ends, square
from layers import Compiler, evidence, linear, normalize, time_features, within
from model_file import ModelFile, Tensors
from torch import Tensor

Streams = tuple[Tensor, Tensor, Tensor]


class GraphTransformer:
    def __init__(self, model: ModelFile, weights: Tensors, compiler: Compiler) -> None:
        self.heads = model.count("network.heads")
        self.scale = model.number("interpolant.scale")
        self.w = within(weights, "network")
        self.layers = [within(self.w, f"layer{i}") for i in range(model.count("network.layers"))]
        self.layer = compiler.block(self._layer)

    @staticmethod
    def is_hidden(name: str) -> bool:
        return name.endswith("/matrix") and "/layer" in name

    def drafts(self, batch: Graphs) -> list[tuple[Tensor, Tensor]]:
        nodes, edges, _ = self._streams(batch)
        first, second = ends(nodes.shape[1])
        directed = _mlp(self.w, "bonds", edges)
        bonds = (directed[:, first, second] + directed[:, second, first]) / 2
        return [(_mlp(self.w, "atoms", nodes) + batch.atoms.values, bonds + batch.bonds.values)]

    def summary(self, batch: Graphs) -> Tensor:
        nodes, _, whole = self._streams(batch)
        pooled = 0.1 * (nodes * batch.atoms.mask).sum(1)
        return linear(self.w, "summary", torch.cat([whole, pooled], -1)).relu()

    def _streams(self, batch: Graphs) -> Streams:
        w, (atoms, bonds) = self.w, batch[:2]
        size = atoms.values.shape[1]
        bonded = 1 - evidence(bonds.values, bonds.level, self.scale).softmax(-1)[..., :1]
        adjacency = square(bonded * bonds.mask, size)[..., 0]
        step = adjacency / (adjacency.sum(-1, keepdim=True) + 0.01)
        powers = [torch.eye(size).expand_as(step), step]
        while len(powers) < 12:
            powers.append(powers[-1] @ step)
        walks = torch.stack(powers, -1)
        nodes = [atoms.values, time_features(atoms.level, 8), walks.diagonal(0, 1, 2).mT]
        edges = [square(torch.cat([bonds.values, bonds.level], -1), size), walks]
        jump = linear(w, "input/jump", time_features(batch.end - batch.start, 8))
        streams = (
            _mlp(w, "input/nodes", torch.cat(nodes, -1)).relu(),
            _mlp(w, "input/edges", torch.cat(edges, -1)).relu(),
            _mlp(w, "input/whole", time_features(batch.start, 8)).relu() + jump,
        )
        for layer in self.layers:
            streams = self.layer(layer, streams, atoms.mask)
        return streams

    def _layer(self, w: Tensors, streams: Streams, mask: Tensor) -> Streams:
        nodes, edges, whole = streams
        query = linear(w, "query", nodes) / (nodes.shape[-1] / self.heads) ** 0.5
        scores = _film(w, "by-edge", query[:, :, None] * linear(w, "key", nodes)[:, None], edges)
        weights = (scores - 1e9 * (1 - mask[:, None])).softmax(2)
        mixed = (weights * linear(w, "value", nodes)[:, None]).sum(2)
        node_update = linear(w, "nodes-out", _film(w, "nodes-by-whole", mixed, whole[:, None]))
        edge_update = linear(
            w, "edges-out", _film(w, "edges-by-whole", scores, whole[:, None, None])
        )
        update = linear(w, "from-whole", whole) + linear(w, "from-nodes", _pool(nodes, mask))
        cells = (mask * mask.mT).flatten(1)[..., None]
        update = update + linear(w, "from-edges", _pool(edges.flatten(1, 2), cells))
        return (
            _settle(w, "nodes", nodes + node_update),
            _settle(w, "edges", edges + edge_update),
            _settle(w, "whole", whole + _mlp(w, "whole-out", update)),
        )


def _mlp(w: Tensors, name: str, x: Tensor) -> Tensor:
    return linear(w, name + "/out", linear(w, name + "/in", x).relu())


def _film(w: Tensors, name: str, x: Tensor, by: Tensor) -> Tensor:
    return torch.addcmul(linear(w, name + "/shift", by), x, linear(w, name + "/gain", by) + 1)


def _settle(w: Tensors, name: str, x: Tensor) -> Tensor:
    x = normalize(x, w[name + "/norm1/gain"], w[name + "/norm1/bias"])
    x = x + _mlp(w, name + "/feed", x)
    return normalize(x, w[name + "/norm2/gain"], w[name + "/norm2/bias"])


def _pool(x: Tensor, mask: Tensor) -> Tensor:
    share = (mask / mask.sum(1, keepdim=True).clamp(min=1)).mT
    mean = share @ x
    deviation = (share @ (x - mean).square() + 1e-4).sqrt()
    hidden, some = 1e9 * (1 - mask), mask.amax(1)
    extremes = [(x + hidden).amin(1) * some, (x - hidden).amax(1) * some]
    return torch.cat([mean[:, 0], *extremes, deviation[:, 0]], -1)
