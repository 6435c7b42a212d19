"""Makes the calls that a message asks for. Its fields are explained in src/solver/adapters/function/calls.ts."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from ._host_drift import compiled
from ._host_seeds import Generators

Message = dict[str, Any]


class Fault(Exception):
    """Something that spde-check puts into words."""

    def __init__(self, fault: str, **details: object) -> None:
        self.message: Message = {"fault": fault, **details}


def detached(value: Any) -> Any:
    """PyTorch gives NumPy no tensor that is on a GPU or has a gradient."""
    if isinstance(value, (list, tuple)) and len(value) > 0 and not isinstance(value[0], float):
        return [detached(each) for each in value]
    return value.detach().cpu().numpy() if hasattr(value, "detach") else value


def as_array(result: Any) -> NDArray[np.float64]:
    """A copy, as the function may fill the same array again in its next call."""
    if isinstance(result, Iterator):
        result = [as_array(state) for state in result]
    try:
        array = np.asarray(detached(result))
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind == "c":
        raise Fault("complex")
    if array.dtype.kind in "fiu":
        return array.astype(float)
    if result is None:
        raise Fault("type", text="None")
    parts = f" of {len(result)} parts of different shapes" if isinstance(result, (list, tuple)) else ""
    raise Fault("type", text=f"a {type(result).__name__}{parts}")


def call_all(function: Callable[[Message], Any], message: Message, generators: Generators) -> Message:
    names, values, resumes = message["names"], message["values"], message["resumes"]
    # JSON writes 1.0 as 1, of which NumPy would make arrays of integers.
    values.update({name: float(value) for name, value in values.items() if name not in ("n", "paths")})
    values.update({name: compiled(code) for name, code in message["drifts"].items()})
    arrays = {name: message[name] for name in ("x", "y", "coefficients") if name in names}
    initial, increments = message["initial"], message.get("dW")
    # Where the function takes several paths, their axis comes before that of the steps.
    before = (slice(None),) * ("paths" in names)

    def run(call: int, seeds: list[int]) -> Iterator[NDArray[np.float64]]:
        for leg, (steps, duration) in enumerate(zip(message["steps"], message["times"])):
            if leg == 0 or not resumes:
                state, first = initial, 0
                generators.seed(seeds[leg])
                rng = np.random.default_rng(seeds[leg]) if "rng" in names else None
            # Every array is the function's own, to change as it likes.
            given = {**values, **{name: array.copy() for name, array in arrays.items()}}
            given.update(u0=state.copy(), steps=steps, time=float(duration), seed=seeds[leg], rng=rng, dW=None)
            if increments is not None:
                given["dW"] = increments[call][(*before, slice(first, first + steps))].copy()
            result = as_array(function(given))
            if "shape" in message and result.size != math.prod(message["shape"]):
                raise Fault("shape", shape=result.shape, steps=steps)
            yield result
            if resumes:
                state, first = result.reshape(state.shape), first + steps

    def run_seeded(call: int, seeds: list[int]) -> list[NDArray[np.float64]]:
        with generators.seeded_once(seeds[0]) if resumes and "seed" in names else contextlib.nullcontext():
            return list(run(call, seeds))

    results: list[NDArray[np.float64]] = []
    deadline = time.monotonic() + message["seconds"]
    for call, seeds in enumerate(message["seeds"].astype(int).tolist()):
        states = run_seeded(call, seeds)
        # The function may have imported a generator, which could not be seeded before it.
        results += run_seeded(call, seeds) if generators.have_grown() else states
        if time.monotonic() > deadline:
            break
    return {"results": np.stack(results)}
