"""The command line that every twin offers to the benchmark."""

import argparse
import json
import resource
import time
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

import model_file
import torch
from layers import Compiler

TOLERANCE = 2e-3


class Twin(Protocol):
    def difference(self) -> float:
        """The largest difference from the stored graphs, on the same weights and inputs."""

    def trainer(self, data: Path) -> Callable[[], int]:
        """A function that takes one optimiser step, and returns its number of examples."""

    def sample(self, count: int, steps: int, size: int) -> int:
        """Draws and decodes samples, of a given size unless it is 0, and returns `count`."""


def rate(work: Callable[[], int], seconds: float) -> float:
    """Items a second, after a warm-up. Calls that compile a new shape are not counted."""
    work()
    done, spent = 0, 0.0
    while spent < seconds:
        graphs = torch._dynamo.utils.counters["stats"]["unique_graphs"]
        start = time.perf_counter()
        count = work()
        if torch._dynamo.utils.counters["stats"]["unique_graphs"] == graphs:
            done, spent = done + count, spent + time.perf_counter() - start
    return done / spent


def main(make: Callable[[model_file.ModelFile, Compiler], Twin]) -> None:
    parser = argparse.ArgumentParser(description="Measures a PyTorch twin, and prints JSON.")
    parser.add_argument("task", choices=["check", "train", "sample"])
    parser.add_argument("model", type=Path)
    parser.add_argument("--data", type=Path)
    parser.add_argument("--compile", action="store_true")
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--steps", type=int, default=4)
    parser.add_argument("--size", type=int, default=0)
    parser.add_argument("--batch", type=int, default=512)
    args = parser.parse_args()
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    torch.set_num_threads(args.threads)
    twin = make(model_file.read(args.model), Compiler(args.compile))
    if args.task == "check":
        with torch.no_grad():
            result = {"difference": twin.difference()}
        if not result["difference"] < TOLERANCE:
            raise SystemExit(f"the twin's outputs differ from ours by {result['difference']}")
    elif args.task == "train":
        result = {"rate": rate(twin.trainer(args.data), args.seconds)}
    else:
        with torch.no_grad():
            result = {"rate": rate(lambda: twin.sample(args.batch, args.steps, args.size), args.seconds)}
            single = rate(lambda: twin.sample(1, args.steps, args.size), args.seconds / 10)
            result["latency_ms"] = 1000 / single
    result["peak_mb"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps(result))
