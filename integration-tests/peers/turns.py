"""A peer's side of taking turns with the benchmark's other runners, as in its class Turns."""

import argparse
import json
import resource
import sys
from collections.abc import Callable

WARM_UP_TURNS = 2


def options(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seconds", type=float, required=True, help="the length of a turn")
    parser.add_argument("--count", type=int, default=1, help="the samples in one request")
    return parser


def take(rate: Callable[[float], float], seconds: float) -> None:
    """Warms up, then answers each line of the input with the rate over so many seconds."""
    print(json.dumps({"rate": rate(WARM_UP_TURNS * seconds)}), flush=True)
    for _ in sys.stdin:
        print(json.dumps({"rate": rate(seconds)}), flush=True)


def finish(**figures: float) -> None:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1 << (20 if sys.platform == "darwin" else 10)
    print(json.dumps({**figures, "peak_mb": peak / unit}), flush=True)
