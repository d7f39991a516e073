"""The PyTorch twin of the text trainer, and of the sampler when its first step inserts all."""

import json
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import measure
import torch
import torch.nn.functional as F
from course import Course, size_law
from layers import Compiler
from model_file import ModelFile, layouts
from optimizer import Optimizer
from text_network import Features, TextNetwork, Tokens
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence


class TextTwin:
    def __init__(self, model: ModelFile, compiler: Compiler) -> None:
        self.model = model
        self.compiler = compiler
        self.tokens: list[str] = json.loads(model.description["tokens"])
        counts = torch.tensor(json.loads(model.description["counts"])) + 0.5
        self.prior = (counts / counts.sum()).log()
        self.limit = int(model.description["limit"])
        self.course = Course(model, model.count("interpolant.warp-classes") or len(self.tokens))
        self.network = TextNetwork(model, model.weights, self.prior, compiler)
        self.loss = compiler.block(self._loss, axes=2)
        self.move = compiler.block(self._move, axes=2)

    def _noise(self, count: int, size: int) -> Tensor:
        return torch.empty(count, size, len(self.tokens)).normal_(std=self.course.scale)

    def _loss(self, batch: Tokens, features: Features, ids: Tensor) -> Tensor:
        logits = self.network.diagonal_logits(batch, features)
        losses = F.cross_entropy(logits.flatten(0, 1), ids.flatten(), reduction="none")
        return (losses * batch.mask.flatten()).sum()

    def _move(self, batch: Tokens, features: Features) -> Tensor:
        guess = self.network.jump_logits(batch, features).softmax(-1)
        return batch.values.lerp(guess, (batch.target - batch.level) / (1 - batch.level))

    def _empty(self, count: int) -> Tokens:
        row, time = torch.zeros(count, 2, 1), torch.zeros(count, 1)
        return Tokens(torch.zeros(count, 2, len(self.tokens)), row, row, row, time, time, time)

    def difference(self) -> float:
        weights = self.model.shaken()
        network = TextNetwork(self.model, weights, self.prior, self.compiler)
        sizes = torch.randint(2, 12, (8, 1))
        mask = (torch.arange(12) < sizes)[..., None].float()
        level = 0.1 * torch.rand(8, 12, 1) * mask
        start, left = torch.full((8, 1), 0.1), torch.full((8, 1), 0.3)
        jump = Tokens(self._noise(8, 12) * mask, level, mask, mask, start, start + 0.9, 1 - left)
        inputs = layouts(12) | {"elements/values": jump.values, "elements/mask": mask}
        inputs |= {"elements/from": level, "elements/to": mask, "state/from": start}
        inputs |= {"state/to": jump.end, "state/grown": jump.grown, "state/left": left}
        inputs |= {"state/room": (self.limit - sizes).float(), "state/inserted": sizes.float()}
        inputs["slots/open"] = (torch.arange(13) <= sizes).float()
        guess = network.jump_logits(jump, network.features(jump)).softmax(-1)
        summary = network.summary(jump._replace(target=level, end=start))
        law = size_law(weights, summary, sizes, left).clamp(min=-1e9)
        return max(
            self.model.difference("transport", weights, inputs, {"elements/moved": guess * mask}),
            self.model.difference("insertion", weights, inputs, {"total": law}),
        )

    def _encode(self, data: Path) -> list[Tensor]:
        """WordPiece, on text that is already split into words."""
        known = {token: i for i, token in enumerate(self.tokens)}
        sentences = []
        for line in data.read_text(encoding="utf-8").splitlines():
            ids = []
            for word in line.split():
                rest, mark = word, ""
                while rest:
                    end = next((n for n in range(len(rest), 1, -1) if mark + rest[:n] in known), 1)
                    ids.append(known.get(mark + rest[:end], 0))
                    rest, mark = rest[end:], "##"
            sentences.append(torch.tensor(ids[: self.limit], dtype=torch.long))
        return [ids for ids in sentences if len(ids)]

    def trainer(self, data: Path) -> Callable[[], int]:
        sentences = self._encode(data)
        ids = pad_sequence(sentences, batch_first=True)
        lengths = torch.tensor([[len(sentence)] for sentence in sentences])
        for w in self.model.weights.values():
            w.requires_grad_()
        optimizer = Optimizer(self.model, self.model.weights, self.network.is_hidden)
        count = self.model.count("train.batch")

        def step() -> int:
            picks = torch.randint(len(ids), (count,))
            self._backward(ids[picks], lengths[picks])
            optimizer.step()
            return count

        return step

    def _backward(self, ids: Tensor, final: Tensor) -> None:
        count, longest = ids.shape
        start, end, born = self.course.draw(count, longest)
        born = born.masked_fill(torch.arange(longest) >= final, 2)

        def corrupt(rows: Tensor, present: Tensor, grown: Tensor) -> tuple[Tokens, Tensor]:
            size = max(2, int(present[rows].sum(1).max()))
            places = present[rows].argsort(dim=1, descending=True, stable=True)[:, :size]
            mask = present[rows].gather(1, places)[..., None].float()
            since, clean = born[rows].gather(1, places), ids[rows].gather(1, places)
            level = ((start[rows] - since) / (1 - since)).clamp(0, 1)[..., None] * mask
            values = self._noise(len(rows), size).mul_((1 - level) * mask)
            values.scatter_add_(2, clean[..., None], level)
            return Tokens(
                values, level, level.clone(), mask, start[rows], start[rows], grown[rows]
            ), clean

        # All the threads work on one bucket, so it holds a shard for each.
        present = born <= start + 1e-6
        bucket = self.model.count("train.shard") * torch.get_num_threads()
        for rows in present.sum(1).argsort().tensor_split(-(-count // bucket)):
            batch, clean = corrupt(rows, present, self.course.fraction(end))
            self.compiler.choose(len(rows) > 1)
            (self.loss(batch, self.network.features(batch), clean) / count).backward()
        self.compiler.choose(False)
        fresh = (torch.rand(count) < self.model.number("objective.start-fraction")).nonzero()[:, 0]
        growing = (self.course.fraction(start)[:, 0] < 1).nonzero()[:, 0]
        heads = [(fresh, self._empty(len(fresh)))] if len(fresh) else []
        if len(growing):
            heads.append(
                (growing, corrupt(growing, born < start - 1e-6, self.course.fraction(start))[0])
            )
        for rows, batch in heads:
            sizes = batch.mask.sum(1).long()
            law = size_law(self.model.weights, self.network.summary(batch), sizes, 1 - batch.grown)
            (F.nll_loss(law, final[rows, 0], reduction="sum") / count).backward()

    def sample(self, count: int, steps: int, size: int) -> int:
        times = self.course.time(torch.arange(steps + 1) / steps)
        if self.course.fraction(times[1]) < 1:
            raise SystemExit("the twin samples only with steps of which the first inserts all")
        self.compiler.choose(False)
        nothing = torch.zeros(1, 1, dtype=torch.long)
        law = size_law(
            self.model.weights, self.network.summary(self._empty(1)), nothing, torch.ones(1, 1)
        )
        sizes = torch.full((count,), size) if size else law[0].exp().multinomial(count, True)
        texts = []
        for length, members in zip(*sizes.clamp(min=2).unique(return_counts=True), strict=True):
            values = self._noise(int(members), int(length))
            mask = torch.ones(*values.shape[:2], 1)
            self.compiler.choose(members > 1)
            for start, end in pairwise(times):
                whole = mask[:, 0].clone()
                batch = Tokens(
                    values, start * mask, end * mask, mask, start * whole, end * whole, whole
                )
                values = self.move(batch, self.network.features(batch))
            for row in values.argmax(-1).tolist():
                texts.append(" ".join(self.tokens[i] for i in row).replace(" ##", ""))
        return len(texts)


if __name__ == "__main__":
    measure.main(TextTwin)
