"""Runs `spde-check verify --json`, and reads what it prints."""

from __future__ import annotations

import json
import re
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypedDict

from ._launcher import prepare
from ._node import LaunchError


class Listed(TypedDict):
    """The ids of the checks that some options select, and of those that `skip` leaves out."""

    selected: list[str]
    left_out: list[str]


class Result(TypedDict, total=False):
    id: str
    claim: str
    verdict: str
    summary: str
    counterexample: str
    power: str
    #: The most likely cause of all the run's refutations.
    cause: str
    #: The check's entry in the manual, if it is refuted or inconclusive.
    manual: str
    replay: str
    warnings: list[str]


class Outcome(TypedDict):
    results: dict[str, Result]
    #: The ids of the checks that have no result.
    unfinished: list[str]
    warnings: list[str]
    #: Why the run as a whole has failed, if it has.
    failure: Result | None


def flags(options: Mapping[str, object]) -> list[str]:
    """These options as flags. A list or a mapping repeats its flag."""
    words = []
    for name, given in options.items():
        values: Iterable[object] = [] if given is None else [given]
        if isinstance(given, Mapping):
            values = [f"{key}={value}" for key, value in given.items()]
        elif isinstance(given, Iterable) and not isinstance(given, str):
            values = given
        words += [f"--{name}={value}" for value in values]
    return words


def _call(arguments: list[str], folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    command, environment = prepare()
    return subprocess.run(
        [*command, "verify", *arguments, "--json"],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf8",
        errors="replace",
    )


def _complaint(run: subprocess.CompletedProcess[str]) -> str:
    """The program's error, without the lines of progress before it."""
    error = re.search(r"^(?:error: |(?=internal error: ))(.*)", run.stderr, re.MULTILINE | re.DOTALL)
    if error is not None:
        return error[1].strip()
    ending = f"by signal {-run.returncode}" if run.returncode < 0 else f"with exit code {run.returncode}"
    return f"spde-check ended {ending} before it had finished.\n{run.stderr}".strip()


def list_checks(arguments: list[str]) -> Listed:
    """Does not start the solver."""
    run = _call([*arguments, "--list"])
    if run.returncode != 0:
        raise LaunchError(_complaint(run))
    listed = json.loads(run.stdout)
    return {"selected": [check["id"] for check in listed["checks"]], "left_out": listed["leftOut"]}


def verify(arguments: list[str], ids: list[str], folder: Path) -> Outcome:
    """Runs the checks with these ids, which the arguments select. Unless each gets a verdict, there is a failure."""
    try:
        run = _call(arguments, folder)
    except (LaunchError, OSError) as error:
        return {"results": {}, "unfinished": ids, "warnings": [], "failure": {"summary": str(error)}}
    try:
        report = json.loads(run.stdout)
    except ValueError:
        return {"results": {}, "unfinished": ids, "warnings": [], "failure": {"summary": _complaint(run)}}

    results = {check["id"]: check for check in report["checks"] if check["id"] in ids}
    if "diagnosis" in report:
        for result in results.values():
            if result["verdict"] == "refuted":
                result["cause"] = "{statement} {remedy}".format(**report["diagnosis"])
    unfinished = [id for id in ids if id not in results]
    # A run that ends early adds one check of its own, which tells why.
    failure: Result | None = next((check for check in report["checks"] if check["id"] not in ids), None)
    if failure is not None:
        failure = {"summary": failure["summary"], "replay": failure["replay"].removesuffix(" --json")}
    elif report["verdict"] == "skipped":
        reasons = "".join(f"\n{check['id']}: {check['summary']}" for check in results.values())
        failure = {"summary": f"No check ran: none of those selected applies to this solver.{reasons}"}
    elif run.returncode not in (0, 1, 3) or unfinished:
        failure = {"summary": _complaint(run)}
    return {"results": results, "unfinished": unfinished, "warnings": report["warnings"], "failure": failure}
