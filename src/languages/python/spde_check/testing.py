"""The checks of `spde-check verify` as tests of pytest, one each: `test_solver = checks("solver.py")`."""

from __future__ import annotations

import os
import re
import shlex
import sys
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Callable

import pytest

from ._node import LaunchError
from ._once import once
from ._verify import Outcome, Result, flags, list_checks, verify

__all__ = ["SolverWarning", "checks"]


class SolverWarning(UserWarning):
    """Something to know of a solver or of a check, which changes no verdict."""


def checks(
    solver: str | os.PathLike[str] | None = None,
    *,
    exec: str | None = None,
    only: str | Sequence[str] | None = None,
    skip: str | Sequence[str] | None = None,
    golden: str | os.PathLike[str] | None = None,
    drift: str | None = None,
    set: Mapping[str, float | str] | None = None,
    seed: int | None = None,
    alpha: float | None = None,
    budget: float | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    python: str | os.PathLike[str] | None = None,
    matlab: str | None = None,
    html: str | os.PathLike[str] | None = None,
) -> Callable[..., None]:
    """A test with one case for each check. Assign it to a name that starts with `test_`.

    `solver` is the solver's file; or `exec` is a command that speaks the protocol. The options are the flags of
    `spde-check verify`, and paths go from the test's file. A Python solver runs in pytest's interpreter by default.

    A check that is refuted or inconclusive fails, and one that does not apply is skipped with the reason. If the
    solver cannot be run, or no check applies, one case fails with the cause.
    """
    if (solver is None) == (exec is None):
        pytest.fail('Name one solver, as in checks("solver.py") or checks(exec="./solver").', pytrace=False)
    named = [] if solver is None else [os.fspath(solver)]
    if python is None and named and named[0].endswith(".py"):
        python = sys.executable
    named += flags({"exec": exec, "python": python, "matlab": matlab, "timeout": timeout, "golden": golden})
    named += flags({"drift": drift, "set": set, "seed": seed, "alpha": alpha, "budget": budget, "workers": workers})
    selection = flags({"only": only, "skip": skip})
    try:
        listed = list_checks([*named, *selection])
    except LaunchError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None

    def test(request: pytest.FixtureRequest, check: str) -> None:
        def run() -> Outcome:
            ids = [id for id in listed["selected"] if id in _collected(request)]
            chosen = selection if ids == listed["selected"] else flags({"only": ",".join(ids)})
            return verify([*named, *chosen, *flags({"html": html})], ids, request.path.parent)

        _judge(request, check, once(request, f"outcome of {_suite(request.node)}", run))

    left_out = [pytest.param(id, marks=pytest.mark.skip(f"{id}: Left out by skip.")) for id in listed["left_out"]]
    return pytest.mark.parametrize("check", [*listed["selected"], *left_out])(test)


def _suite(item: pytest.Item) -> str:
    """What the cases of one call of `checks` have in common."""
    return f"{item.path}::{getattr(item, 'originalname', '')}"


def _collected(request: pytest.FixtureRequest) -> list[object]:
    """The checks of this test that remain after -k, --deselect and the like."""
    cases = [item for item in request.session.items if _suite(item) == _suite(request.node)]
    return [case.callspec.params["check"] for case in cases if isinstance(case, pytest.Function)]


def _printable(text: str) -> str:
    """A solver's text with its control characters spelled out, so that it cannot steer a terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda match: f"\\u{ord(match[0]):04x}", text.replace("\r", ""))


def _explain(result: Result, folder: Path) -> str:
    lines = [f"{result['verdict']}: {result['summary']}" if "verdict" in result else result["summary"]]
    lines += [f"most likely cause: {result['cause']}"] if "cause" in result else []
    lines += [f"warning: {text}" for text in result.get("warnings", [])]
    lines += [f"{name}: {result.get(name)}" for name in ("claim", "counterexample", "power") if result.get(name)]
    if "manual" in result:
        lines.append(f"manual: {result['manual']}, printed by: spde-check explain {result['id']}")
    if "replay" in result:
        change = f'cd /d "{folder}"' if os.name == "nt" else f"cd {shlex.quote(str(folder))}"
        lines.append(f"replay: {'' if folder == Path.cwd() else f'{change} && '}{result['replay']}")
    return _printable("\n".join(lines))


def _judge(request: pytest.FixtureRequest, check: str, outcome: Outcome) -> None:
    """Ends the case of one check as the outcome says. What concerns the whole run goes to the first case to ask."""
    case, folder = request.node, request.path.parent

    def first(subject: str) -> str:
        return str(once(request, f"{subject} of {_suite(case)}", lambda: case.name))

    result, failure = outcome["results"].get(check), outcome["failure"]
    messages = [] if result is None or result["verdict"] in ("proved", "passed", "skipped") else [result]
    # A check that has its verdict keeps it, if another lacks one and can tell why.
    if failure is not None and (result is None or not outcome["unfinished"]):
        # A case that is expected to fail must not hide the failure from the others.
        if case.get_closest_marker("xfail") or first("failure") == case.name:
            messages.append(failure)

    texts = outcome["warnings"] if first("warnings") == case.name else []
    if result is not None and result not in messages:
        texts = [*texts, *(f"{check}: {text}" for text in result.get("warnings", []))]
    try:
        for text in texts:
            warnings.warn_explicit(_printable(text), SolverWarning, str(request.path), 0)
    finally:
        # Where warnings are errors, a failure still comes first.
        if messages:
            raise pytest.fail.Exception("\n\n".join(_explain(each, folder) for each in messages), False) from None
    if result is None:
        pytest.skip(f"The run failed before this check had a verdict: see {first('failure')}.")
    if result["verdict"] == "skipped":
        pytest.skip(_printable(f"{check}: {result['summary']}"))
