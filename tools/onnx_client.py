#!/usr/bin/env python3
"""Samples molecules from a directory that `efm export` wrote, with no Java.

    pip install "onnxruntime<1.29" numpy rdkit
    efm export qm9 -o qm9-onnx
    python tools/onnx_client.py qm9-onnx -n 100 --steps 4

It runs models that append their elements (expand=graph, concat or identity) by the `count` head.
"""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from rdkit import Chem, rdBase

Arrays = dict[str, NDArray[Any]]


def session(file: Path) -> onnxruntime.InferenceSession:
    """Opens a graph on one thread, since one state is too small to share."""
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(file, options)


class Export:
    """The graphs and plans of one export."""

    def __init__(self, directory: Path) -> None:
        self.about = json.loads((directory / "export.json").read_text(encoding="utf-8"))
        self.settings = self.about["model"]["settings"]
        self.space = self.about["space"]
        appends = self.settings["expand"] in ("graph", "concat", "identity")
        if not appends or self.settings["insertion"] != "count":
            raise ValueError(
                "this client needs expand=graph, concat or identity, and insertion=count"
            )
        self.sessions = {name: session(directory / f"{name}.onnx") for name in self.about["graphs"]}

    def inputs(self, plan: dict[str, Any], latents: Arrays, born: NDArray[np.int64]) -> Arrays:
        """Returns the inputs for one state. `born` says which insertion brought each element."""
        size = len(born)
        padded = max(2, size)
        later, earlier = np.tril_indices(padded, -1)
        cells = np.zeros((padded, padded), np.int64)
        cells[later, earlier] = cells[earlier, later] = np.arange(len(later))
        slots = np.arange(padded + 1)
        layout = {
            "position": slots[:-1],
            "pair_first": earlier,
            "pair_second": later,
            "pair_position": np.arange(len(later)),
            "pair_cell": later * padded + earlier,
            "cell_pair": cells,
            "slot": slots,
            "slot_element": np.maximum(0, slots - 1),
        }
        state = {name: [value] for name, value in plan.items() if name.startswith("state/")}
        state |= {"state/room": [self.space["limit"] - size], "state/inserted": [size]}
        floats: dict[str, Any] = {
            **state,
            "slots/open": slots == (0 if self.settings["expand"] == "graph" else size),
        }
        for part, values in latents.items():
            owners = slots[:-1] if part == "elements" else later
            present = born[owners[owners < size]]
            rows = {"values": values, "mask": np.ones((len(present), 1))}
            for time in ("from", "to"):
                rows[time] = np.array(plan[f"levels/{time}"])[present, None]
            for name, array in rows.items():
                floats[f"{part}/{name}"] = np.pad(array, ((0, len(owners) - len(array)), (0, 0)))
        batch = {name: np.array([value], np.float32) for name, value in floats.items()}
        return batch | {f"layout/{name}": table.astype(np.int64) for name, table in layout.items()}

    def run(self, graph: str, inputs: Arrays) -> Arrays:
        """Runs a graph on those of the inputs that it reads."""
        ports = self.about["graphs"][graph]
        names = list(ports["outputs"])
        results = self.sessions[graph].run(names, {name: inputs[name] for name in ports["inputs"]})
        return dict(zip(names, results, strict=True))

    def sample(self, steps: int, random: np.random.Generator) -> Arrays:
        """Returns the final latents of one sample. Each step counts, expands and transports."""
        widths = {part: channel["width"] for part, channel in self.space["parts"].items()}
        latents: Arrays = {part: np.zeros((0, width)) for part, width in widths.items()}
        born = np.zeros(0, np.int64)
        for step in self.about["plans"][str(steps)]:
            room = self.space["limit"] - len(born)
            if "insertion" in step and room > 0:
                logits = self.run("insertion", self.inputs(step["insertion"], latents, born))
                first = len(born) if self.settings.get("insertion.bayes") == "true" else 0
                missing = np.argmax(
                    logits["total"][0, first:][: room + 1] + random.gumbel(size=room + 1)
                )
                newest = len(step["insertion"]["levels/from"]) - 1
                born = np.append(born, np.full(random.binomial(missing, step["share"]), newest))
                for part, width in widths.items():
                    rows = len(born) if part == "elements" else len(born) * (len(born) - 1) // 2
                    noise = random.normal(
                        0, self.space["noise"], (rows - len(latents[part]), width)
                    )
                    latents[part] = np.concatenate([latents[part], noise])
            moved = self.run("transport", self.inputs(step["transport"], latents, born))
            latents = {part: moved[f"{part}/moved"][0, : len(x)] for part, x in latents.items()}
        return latents


def smiles(latents: Arrays, atom_types: list[str]) -> str | None:
    """Rounds latents to a molecule, or to None if it is invalid. A pair's class is its order."""
    molecule = Chem.RWMol()
    for kind in latents["elements"].argmax(-1):
        symbol, *charge = re.split(r"(?=[+-])", atom_types[kind])
        atom = Chem.Atom(symbol)
        atom.SetFormalCharge(sum(int(text.ljust(2, "1")) for text in charge))
        molecule.AddAtom(atom)
    later, earlier = np.tril_indices(len(latents["elements"]), -1)
    for j, i, order in zip(later, earlier, latents["pairs"].argmax(-1), strict=True):
        if order > 0:
            molecule.AddBond(int(i), int(j), Chem.BondType.values[int(order)])
    with rdBase.BlockLogs():
        broken = Chem.SanitizeMol(molecule, catchErrors=True)
    return None if broken else Chem.MolToSmiles(molecule) or None


def molecules(export: Export, count: int, steps: int, seed: int) -> Iterator[str | None]:
    """Draws molecules, valid or not."""
    if export.settings["modality"] != "molecule":
        raise ValueError(f"it holds a {export.settings['modality']} model, not a molecule model")
    if str(steps) not in export.about["plans"]:
        raise ValueError(f"it has no plan for {steps} steps; export it with --steps {steps}")
    atom_types = export.about["model"]["description"]["atom-types"].split()
    random = np.random.default_rng(seed)
    return (smiles(export.sample(steps, random), atom_types) for _ in range(count))


def main() -> None:
    parser = argparse.ArgumentParser(description="Samples molecules from an export.")
    parser.add_argument("directory", type=Path)
    parser.add_argument("-n", type=int, default=10, help="how many to draw")
    parser.add_argument("--steps", type=int, default=4)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    try:
        drawn = molecules(Export(options.directory), options.n, options.steps, options.seed)
    except (OSError, ValueError) as error:
        parser.error(f"cannot sample {options.directory}: {error}")
    valid = 0
    for molecule in filter(None, drawn):
        print(molecule)
        valid += 1
    print(f"{valid} of {options.n} are valid", file=sys.stderr)


if __name__ == "__main__":
    main()
