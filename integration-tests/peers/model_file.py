"""Reads an EFM model file, and holds a twin against the ONNX graphs in it."""

import json
import struct
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from torch import Tensor

Tensors = Mapping[str, Tensor]


@dataclass(frozen=True)
class ModelFile:
    settings: dict[str, str]
    description: dict[str, str]
    weights: dict[str, Tensor]
    graphs: dict[str, bytes]

    def number(self, key: str) -> float:
        return float(self.settings[key])

    def count(self, key: str) -> int:
        return int(self.settings[key])

    def shaken(self) -> dict[str, Tensor]:
        """The weights plus noise, since a layer that is still all zeros would hide a mistake."""
        return {name: w + 0.02 * torch.randn_like(w) for name, w in self.weights.items()}

    def difference(self, graph: str, weights: Tensors, inputs: Tensors, twin: Tensors) -> float:
        """The largest difference between a stored graph's outputs and those of the twin."""
        session = onnxruntime.InferenceSession(self.graphs[graph])
        given = {**inputs, **{f"weight/{name}": w for name, w in weights.items()}}
        feed = {port.name: given[port.name].contiguous().numpy() for port in session.get_inputs()}
        results = session.run(list(twin), feed)
        pairs = zip(results, twin.values(), strict=True)
        return max(float(np.abs(ours - theirs.numpy()).max()) for ours, theirs in pairs)


def read(path: Path) -> ModelFile:
    with zipfile.ZipFile(path) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        raw = archive.read("weights.safetensors")
        names = [name for name in archive.namelist() if name.endswith(".onnx")]
        graphs = {name.removesuffix(".onnx"): archive.read(name) for name in names}
    start = 8 + struct.unpack_from("<Q", raw)[0]
    weights = {}
    for name, entry in json.loads(raw[8:start]).items():
        first, last = entry["data_offsets"]
        values = np.frombuffer(raw[start + first : start + last], "<f4")
        weights[name] = torch.tensor(values).reshape(entry["shape"])
    return ModelFile(manifest["settings"], manifest["description"], weights, graphs)


def layouts(size: int) -> dict[str, Tensor]:
    """The index tables that the stored graphs take for a padded size."""
    second, first = torch.tril_indices(size, size, -1)
    cells = torch.zeros(size, size, dtype=torch.long)
    cells[second, first] = cells[first, second] = torch.arange(len(first))
    slots = torch.arange(size + 1)
    return {
        "layout/position": torch.arange(size),
        "layout/pair_first": first,
        "layout/pair_second": second,
        "layout/pair_position": torch.arange(len(first)),
        "layout/pair_cell": second * size + first,
        "layout/cell_pair": cells,
        "layout/slot": slots,
        "layout/slot_element": (slots - 1).clamp(min=0),
    }
