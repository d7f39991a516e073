"""The command line that every twin offers to the benchmark."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

import model_file
import torch
import turns
from layers import Compiler

# Our size law takes log-factorials from Stirling's series, which is good to 0.003.
TOLERANCE = 5e-3


class Twin(Protocol):
    def difference(self) -> float:
        """The largest difference from the stored graphs, on the same weights and inputs."""

    def trainer(self, data: Path) -> Callable[[], int]:
        """A function that takes one optimiser step, and returns its number of examples."""

    def sample(self, count: int, steps: int, size: int) -> int:
        """Draws and decodes samples, of a given size unless it is 0, and returns `count`."""


def rate(work: Callable[[], int], seconds: float) -> float:
    """Items a second. Calls that compile a new shape are not counted."""
    done, spent = 0, 0.0
    while spent < seconds:
        graphs = torch._dynamo.utils.counters["stats"]["unique_graphs"]
        start = time.perf_counter()
        count = work()
        if torch._dynamo.utils.counters["stats"]["unique_graphs"] == graphs:
            done, spent = done + count, spent + time.perf_counter() - start
    return done / spent


def main(make: Callable[[model_file.ModelFile, Compiler], Twin]) -> None:
    parser = turns.options("Measures a PyTorch twin.")
    parser.add_argument("task", choices=["check", "train", "sample"])
    parser.add_argument("model", type=Path)
    parser.add_argument("--data", type=Path)
    parser.add_argument("--compile", action="store_true")
    parser.add_argument("--steps", type=int, default=4)
    parser.add_argument("--size", type=int, default=0)
    args = parser.parse_args()
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    torch.set_num_threads(args.threads)
    torch.set_grad_enabled(args.task == "train")
    twin = make(model_file.read(args.model), Compiler(args.compile))
    if args.task == "check":
        difference = twin.difference()
        if not difference < TOLERANCE:
            raise SystemExit(f"the twin's outputs differ from ours by {difference}")
        turns.finish(difference=difference)
    elif args.task == "train":
        turns.take(partial(rate, twin.trainer(args.data)), args.seconds)
        turns.finish()
    else:
        many, one = (partial(twin.sample, n, args.steps, args.size) for n in (args.count, 1))
        turns.take(partial(rate, many), args.seconds)
        turns.finish(latency_ms=1000 / rate(one, args.seconds / 2))
