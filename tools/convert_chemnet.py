#!/usr/bin/env python3
"""Converts the ChemNet weights of the `fcd` package to the ONNX file that FCD needs.

    pip install -r tools/requirements.txt
    python tools/convert_chemnet.py chemnet.onnx
    efm evaluate MODEL --reference test.smi --set molecule.chemnet=chemnet.onnx

The model maps `smiles`, one-hot tokens [batch, length, 35], to `activations` [batch, 512].
It is compared with the package's own network before it is written.
"""

import argparse
import importlib.resources
from collections.abc import Mapping, Sequence
from pathlib import Path

import fcd
import numpy as np
import onnx
import onnxruntime
import torch
from fcd.utils import get_one_hot
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

WEIGHTS = "ChemNet_v0.13_pretrained.pt"
TOKENS = 35
PADDED_LENGTH = 350
PROBES = ["C", "Clc1ccc(Br)cc1[N+](=O)[O-]", "CC(=O)Nc1nc2c(s1)C#CC(F)C2[SiH3]"]
TOLERANCE = 1e-4

Floats = NDArray[np.float32]
Weights = Mapping[str, torch.Tensor]


class Chain:
    """ONNX operators, each of which takes the result of the one before."""

    def __init__(self, source: str) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []
        self.last = source

    def add(
        self,
        operator: str,
        *constants: Floats | NDArray[np.int64],
        attributes: Mapping[str, int | str | Sequence[int]] | None = None,
    ) -> None:
        name = f"{operator}_{len(self.nodes)}"
        tensors = [numpy_helper.from_array(c, f"{name}_{i}") for i, c in enumerate(constants)]
        node = helper.make_node(operator, [self.last, *(t.name for t in tensors)], [name])
        node.attribute.extend(helper.make_attribute(k, v) for k, v in (attributes or {}).items())
        self.constants += tensors
        self.nodes.append(node)
        self.last = name


def index(value: int) -> NDArray[np.int64]:
    return np.array([value], dtype=np.int64)


def gates(stacked: torch.Tensor) -> Floats:
    """Reorders an LSTM's gates from PyTorch's order to ONNX's, and adds the direction axis."""
    entry, forget, cell, output = np.split(stacked.numpy(), 4)
    return np.concatenate([entry, output, forget, cell])[np.newaxis].astype(np.float32)


def add_convolution(chain: Chain, weights: Weights, stride: int) -> None:
    padding: dict[str, str | list[int]] = {"strides": [stride], "auto_pad": "SAME_UPPER"}
    chain.add("Conv", weights["weight"].numpy(), attributes=padding)
    chain.add("Selu")


def add_reversed_lstm(chain: Chain, weights: Weights) -> None:
    """Reads [time, batch, width] backwards, and leaves the result in reading order."""
    chain.add("Slice", index(-1), index(np.iinfo(np.int64).min), index(0), index(-1))
    chain.add(
        "LSTM",
        gates(weights["weight_ih_l0"]),
        gates(weights["weight_hh_l0"]),
        np.concatenate([gates(weights["bias_ih_l0"]), gates(weights["bias_hh_l0"])], axis=1),
        attributes={"hidden_size": weights["weight_hh_l0"].shape[1]},
    )
    chain.add("Squeeze", index(1))


def convert() -> onnx.ModelProto:
    with importlib.resources.files("fcd").joinpath(WEIGHTS).open("rb") as file:
        layers = torch.load(file, weights_only=True)
    chain = Chain("smiles")
    chain.add("Div", np.array(TOKENS, dtype=np.float32))
    chain.add("Transpose", attributes={"perm": [0, 2, 1]})
    for kind, (weights, arguments, _) in layers:
        if kind == "Conv1d":
            add_convolution(chain, weights, arguments["stride"])
    chain.add("Transpose", attributes={"perm": [2, 0, 1]})
    for kind, (weights, _, _) in layers:
        if kind == "LSTM":
            add_reversed_lstm(chain, weights)
    chain.add("Gather", np.array(-1, dtype=np.int64))
    graph = helper.make_graph(
        [*chain.nodes, helper.make_node("Identity", [chain.last], ["activations"])],
        "ChemNet",
        [helper.make_tensor_value_info("smiles", TensorProto.FLOAT, ["batch", "length", TOKENS])],
        [helper.make_tensor_value_info("activations", TensorProto.FLOAT, ["batch", "width"])],
        chain.constants,
    )
    return helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)])


def largest_error(model: bytes) -> float:
    """Returns how far the model's activations are from the package's on a few molecules."""
    onnxruntime.disable_telemetry_events()
    session = onnxruntime.InferenceSession(model, providers=["CPUExecutionProvider"])
    tokens = np.stack([get_one_hot(smiles, PADDED_LENGTH) for smiles in PROBES]).astype(np.float32)
    (converted,) = session.run(None, {"smiles": tokens})
    with torch.no_grad():
        original = fcd.load_ref_model()(torch.from_numpy(tokens / TOKENS).transpose(1, 2))
    return float(np.abs(converted - original.numpy()).max())


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("output", type=Path, help="the ONNX file to write")
    output: Path = parser.parse_args().output
    model = convert().SerializeToString()
    error = largest_error(model)
    if not error <= TOLERANCE:
        raise SystemExit(f"the result is off by {error:.2g}; use the fcd of tools/requirements.txt")
    partial = output.with_name(output.name + ".part")
    try:
        partial.write_bytes(model)
        partial.replace(output)
    except OSError as failure:
        raise SystemExit(f"cannot write {output}: {failure.strerror}") from failure
    print(f"wrote {output}, within {error:.1g} of the fcd package")


if __name__ == "__main__":
    main()
