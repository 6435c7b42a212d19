"""Writes recordings of right and wrong solvers, to calibrate and test `spde-check inspect`.

    python3 simulate.py --list
    python3 simulate.py FOLDER NAME... [--seeds 50] [--first-seed 1] [--frames N] [--paths N]

FOLDER/NAME-SEED.npy is [t, x] for one path and [path, t, x] for several, with [x, y] on a rectangle. The first frame
is the start. A file depends on its case, seed and size alone, and no two cases share their random numbers.
"""

import argparse
import json
import zlib
from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np

from cases import CASES
from equations import Problem

BATCH_BYTES = 200e6  # of recordings held at once
BATCH_VALUES = 5000  # in a state; larger ones leave the cache, and gain nothing
BLOCK_VALUES = 50_000  # drawn at once for a seed


def smooth_profile(axis):
    angle = np.pi * axis.x / axis.length
    if axis.boundary == "dirichlet":
        return 0.4 * np.sin(angle) + 0.8 * np.sin(2 * angle) + 0.3 * np.sin(5 * angle)
    if axis.boundary == "neumann":
        return 0.2 + 0.8 * np.cos(angle) + 0.4 * np.cos(4 * angle)
    return 0.2 + 0.9 * np.sin(2 * angle) + 0.4 * np.cos(6 * angle)


def start(case, problem, rng):
    shape = (case.paths, *problem.shape)
    if case.start == "random":
        weights = np.exp(-problem.eigenvalues / 2)
        weights *= 0.5 * np.sqrt(problem.volumes.sum() / np.sum(weights**2))  # a root mean square of 0.5
        return problem.synthesis(weights * rng.standard_normal(shape))
    profile = reduce(np.multiply.outer, [smooth_profile(axis) for axis in problem.axes])
    return np.broadcast_to(0.8 + 0.4 * profile if case.start == "positive" else profile, shape)


def increments(case, problem, rngs):
    """Yields sigma ΔW of each step, as [seed, path, ...]."""
    values = case.paths * problem.volumes.size
    length = next((steps for steps in (100, 20) if steps * values <= BLOCK_VALUES), 2)
    sources = [case.source(rng, (length, case.paths, *problem.shape)) for rng in rngs]
    colour = problem.colouring(case.dt / case.steps)
    while True:
        yield from np.stack([colour(next(source)) for source in sources], axis=1)


def advance(case, problem, seeds):
    """The unknowns of these seeds, as [seed, path, t, ...]."""
    rngs = [np.random.default_rng([zlib.crc32(case.name.encode()), seed]) for seed in seeds]
    u = np.stack([start(case, problem, rng) for rng in rngs])
    step, noise = case.scheme(problem, case.dt / case.steps), increments(case, problem, rngs)
    record = np.empty((len(seeds), case.paths, case.frames, *problem.shape))
    record[:, :, 0] = u
    for frame in range(1, case.frames):
        for _ in range(case.steps):
            u = step(u, next(noise))
        record[:, :, frame] = u
    if not np.isfinite(u).all():
        raise FloatingPointError(f"{case.name} blew up for one of the seeds {list(seeds)}")
    return record


def write(case, seeds, folder):
    problem = Problem(case.actual)
    values = case.paths * problem.volumes.size
    batch = max(1, int(min(BATCH_BYTES / (8 * values * case.frames), BATCH_VALUES / values)))
    for first in range(0, len(seeds), batch):
        some = seeds[first : first + batch]
        record = advance(case, problem, some)
        for i, seed in enumerate(some):
            stored = case.store(record[i, 0] if case.paths == 1 else record[i])
            np.save(folder / f"{case.name}-{seed}.npy", np.ascontiguousarray(stored))
        del record, stored  # before the next batch takes as much again


def positive(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--list", action="store_true", help="print the cases as JSON")
    parser.add_argument("--seeds", type=positive, default=50, help="how many seeds (default 50)")
    parser.add_argument("--first-seed", type=positive, default=1)
    parser.add_argument("--frames", type=positive)
    parser.add_argument("--paths", type=positive)
    args = parser.parse_intermixed_args()
    if args.list:
        print(json.dumps([case.entry() for case in CASES.values()], indent=2))
        return
    if not args.names:
        parser.error("give a folder and at least one case, or --list")
    unknown = [name for name in args.names if name not in CASES]
    if unknown:
        parser.error(f"no such case: {', '.join(unknown)}; see --list")
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names:
        case = CASES[name]
        case = replace(case, frames=args.frames or case.frames, paths=args.paths or case.paths)
        write(case, range(args.first_seed, args.first_seed + args.seeds), args.folder)


if __name__ == "__main__":
    main()
