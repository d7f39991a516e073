"""The PyTorch twin of the molecule trainer and sampler."""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from pathlib import Path

import measure
import torch
import torch.nn.functional as F
from course import Course, size_law
from draft_network import DraftNetwork
from graph_batch import Graphs, Rows, ends
from graph_transformer import GraphTransformer
from layers import Compiler
from model_file import ModelFile, Tensors, layouts
from optimizer import Optimizer
from smiles import read_graphs, to_smiles
from torch import Tensor

BONDS = 4


class MoleculeTwin:
    def __init__(self, model: ModelFile, compiler: Compiler) -> None:
        self.model = model
        self.compiler = compiler
        self.types = model.description["atom-types"].split()
        self.limit = int(model.description["max-atoms"])
        self.course = Course(model, BONDS)
        self.network = self._network(model.weights)

    def _network(self, weights: Tensors) -> DraftNetwork | GraphTransformer:
        kind = DraftNetwork if self.model.settings["network"] == "compact" else GraphTransformer
        return kind(self.model, weights, self.compiler)

    def _choose(self, rows: int, size: int) -> None:
        self.compiler.choose(rows > 1 and size >= self.limit - 1)

    def _batch(
        self, atoms: Tensor, bonds: Tensor, level: Tensor, sizes: Tensor, *times: Tensor
    ) -> Graphs:
        """Cuts whole canvases down to the largest size. A pair has the level of its later atom."""
        size = max(2, int(sizes.max()))
        later = ends(size)[1]
        mask = (torch.arange(size) < sizes)[..., None].float()
        level = level[:, :size, None] * mask
        return Graphs(
            Rows(atoms[:, :size] * mask, level, mask),
            Rows(bonds[:, : len(later)] * mask[:, later], level[:, later], mask[:, later]),
            *(time.expand(len(atoms), 1).contiguous() for time in times),
        )

    def _noise(self, count: int) -> tuple[Tensor, Tensor]:
        atoms = torch.randn(count, self.limit, len(self.types))
        bonds = torch.randn(count, self.limit * (self.limit - 1) // 2, BONDS)
        return atoms * self.course.scale, bonds * self.course.scale

    def difference(self) -> float:
        weights = self.model.shaken()
        network = self._network(weights)
        sizes = torch.randint(2, self.limit, (8, 1))
        level = (0.5 * torch.rand(8, self.limit)).sort(descending=True).values
        start, left = torch.full((8, 1), 0.2), torch.full((8, 1), 0.4)
        batch = self._batch(*self._noise(8), level, sizes, start, start, 1 - left)
        inputs = layouts(batch.atoms.values.shape[1])
        inputs |= {
            "state/from": start,
            "state/to": start,
            "state/grown": 1 - left,
            "state/left": left,
        }
        inputs |= {"state/room": (self.limit - sizes).float(), "state/inserted": sizes.float()}
        inputs["slots/open"] = torch.ones(8, batch.atoms.values.shape[1] + 1)
        moved = {}
        for part, rows, logits in zip(
            ("elements", "pairs"), batch[:2], network.drafts(batch)[-1], strict=True
        ):
            inputs |= {f"{part}/values": rows.values, f"{part}/mask": rows.mask}
            inputs |= {f"{part}/from": rows.level, f"{part}/to": torch.ones_like(rows.level)}
            moved[f"{part}/moved"] = logits.softmax(-1)
        law = size_law(weights, network.summary(batch), sizes, left).clamp(min=-1e9)
        return max(
            self.model.difference("transport", weights, inputs, moved),
            self.model.difference("insertion", weights, inputs, {"total": law}),
        )

    def _buckets(self, chosen: Tensor, sizes: Tensor) -> Iterator[Tensor]:
        """Our shards, sorted by size. Those with one padded size run as one, which is faster."""
        rows = chosen[sizes[chosen, 0].argsort(descending=True)]
        shards = (
            rows.tensor_split(-(-len(rows) // self.model.count("train.shard"))) if len(rows) else []
        )
        for _, group in groupby(shards, lambda shard: int(sizes[shard[0]])):
            yield torch.cat(list(group))

    def trainer(self, data: Path) -> Callable[[], int]:
        graphs = read_graphs(data, self.types, self.limit)
        for w in self.model.weights.values():
            w.requires_grad_()
        optimizer = Optimizer(self.model, self.model.weights, self.network.is_hidden)
        count = self.model.count("train.batch")

        def step() -> int:
            picks = torch.randint(len(graphs[0]), (count,))
            self._backward(*(column[picks] for column in graphs))
            optimizer.step()
            return count

        return step

    def _backward(self, types: Tensor, orders: Tensor, final: Tensor) -> None:
        count = len(types)
        start, end, inserted = self.course.draw(count, self.limit)
        inserted = inserted.masked_fill(torch.arange(self.limit) >= final, 2).sort().values
        level = ((start - inserted) / (1 - inserted)).clamp(0, 1)
        atoms, bonds = self._noise(count)
        atoms = atoms.lerp(F.one_hot(types, len(self.types)).float(), level[..., None])
        bonds = bonds.lerp(F.one_hot(orders, BONDS).float(), level[:, ends(self.limit)[1], None])
        sizes = (inserted <= start + 1e-6).sum(1, keepdim=True)
        grown = self.course.fraction(end)
        for rows in self._buckets(sizes[:, 0].nonzero()[:, 0], sizes):
            batch = self._batch(
                *(x[rows] for x in (atoms, bonds, level, sizes, start, start, grown))
            )
            self._choose(len(rows), batch.atoms.values.shape[1])
            losses = [
                _cross_entropy(atom_logits, types[rows], batch.atoms.mask)
                + _cross_entropy(bond_logits, orders[rows], batch.bonds.mask)
                for atom_logits, bond_logits in self.network.drafts(batch)
            ]
            inner = sum(losses[:-1]) / max(1, len(losses) - 1)
            ((losses[-1] + self.model.number("objective.draft-weight") * inner) / count).backward()
        fresh = torch.rand(count, 1) < self.model.number("objective.start-fraction")
        growing = self.course.fraction(start) < 1
        start = torch.where(growing, start, 0)
        sizes = (inserted < start - 1e-6).sum(1, keepdim=True)
        grown = self.course.fraction(start)
        self.compiler.choose(False)
        for rows in self._buckets((growing | fresh)[:, 0].nonzero()[:, 0], sizes):
            batch = self._batch(
                *(x[rows] for x in (atoms, bonds, level, sizes, start, start, grown))
            )
            law = size_law(
                self.model.weights, self.network.summary(batch), sizes[rows], 1 - grown[rows]
            )
            (F.nll_loss(law, final[rows, 0], reduction="sum") / count).backward()

    def sample(self, count: int, steps: int, size: int) -> int:
        atoms, bonds = self._noise(count)
        sizes, born = torch.zeros(count, 1, dtype=torch.long), torch.zeros(count, self.limit)
        for start, end in pairwise(self.course.time(torch.arange(steps + 1) / steps)):
            before, after = self.course.fraction(start), self.course.fraction(end)
            if before < 1:
                level = ((start - born) / (1 - born)).clamp(0, 1)
                batch = self._batch(atoms, bonds, level, sizes, start, start, before)
                self.compiler.choose(False)
                law = size_law(self.model.weights, self.network.summary(batch), sizes, 1 - before)
                final = torch.full_like(sizes, size) if size else law.exp().multinomial(1)
                missing = (final - sizes).float()
                born = torch.where(torch.arange(self.limit) >= sizes, start, born)
                sizes = (
                    sizes
                    + torch.binomial(
                        missing, ((after - before) / (1 - before)).expand_as(missing)
                    ).long()
                )
            level = ((start - born) / (1 - born)).clamp(0, 1)
            for padded in sizes.clamp(min=2).unique():
                rows = (sizes[:, 0].clamp(min=2) == padded).nonzero()[:, 0]
                batch = self._batch(
                    atoms[rows], bonds[rows], level[rows], sizes[rows], start, end, after
                )
                self._choose(len(rows), int(padded))
                for canvas, part, logits in zip(
                    (atoms, bonds), batch[:2], self.network.drafts(batch)[-1], strict=True
                ):
                    delta = part.mask * (end - start) / (1 - start)
                    canvas[rows, : logits.shape[1]] = part.values.lerp(logits.softmax(-1), delta)
        return len(to_smiles(self.types, atoms.argmax(-1), bonds.argmax(-1), sizes))


def _cross_entropy(logits: Tensor, classes: Tensor, mask: Tensor) -> Tensor:
    losses = F.cross_entropy(logits.mT, classes[:, : logits.shape[1]], reduction="none")
    return (losses * mask[..., 0]).sum()


if __name__ == "__main__":
    measure.main(MoleculeTwin)
