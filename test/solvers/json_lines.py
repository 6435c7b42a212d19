"""Protocol 2 in plain JSON Lines, for the solvers on grids in this folder."""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

Json = dict[str, Any]

COMMON: Json = {"protocol": 2, "space": "grid", "noise": ["increments", "seed"], "drifts": "polynomial"}


def serve(name: str, description: Json, solve: Callable[[str, Json], np.ndarray]) -> None:
    print(json.dumps({**COMMON, "name": name, **description}), flush=True)
    for line in sys.stdin:
        print(json.dumps({"u": solve(name, json.loads(line)).tolist()}), flush=True)
