import os
import shutil
import sys
from pathlib import Path

import pytest


class Project:
    """The example in a folder below the one where pytest runs, and a Node that notes what it is asked to do."""

    def __init__(self, pytester, monkeypatch):
        self.pytester = pytester
        self.folder = Path(shutil.copytree(Path(__file__).parent / "example", pytester.path / "model"))
        self.log = pytester.path / "log"
        node = pytester.mkdir("bin") / "node"
        node.write_text(f'#!/bin/sh\necho "$@" >> "{self.log}"\nexec "{shutil.which("node")}" "$@"\n')
        node.chmod(0o755)
        monkeypatch.setenv("PATH", str(node.parent), prepend=os.pathsep)

    def edit(self, name, old, new):
        file = self.folder / name
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new))

    def pytest(self, arguments, *flags):
        test = f"from spde_check.testing import checks\ntest_solver = checks({arguments})\n"
        (self.folder / "test_model.py").write_text(test)
        return self.pytester.runpytest_subprocess("-v", "-rs", *flags)

    def runs(self):
        return [line for line in self.log.read_text().splitlines() if " verify " in line and "--list" not in line]


@pytest.fixture
def project(pytester, monkeypatch):
    return Project(pytester, monkeypatch)


def test_collecting_lists_the_checks_and_does_not_run_the_solver(project):
    project.edit("lab.py", "import numpy as np", f"open({str(project.folder / 'imported')!r}, 'w')")
    result = project.pytest('"solver.py", golden="baseline"', "--collect-only")
    result.stdout.fnmatch_lines([f"*<Function test_solver?{id}?>" for id in ["noise.scale", "baseline.pathwise"]])
    assert (project.runs(), (project.folder / "imported").exists()) == ([], False)


@pytest.mark.parametrize("flags", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_the_selected_checks_run_in_one_process_and_have_a_verdict_each(project, flags):
    project.edit("lab.py", "np.sqrt(dt / dx)", "np.sqrt(dt)")
    selected = "noise.scale or structure.initial or limit.axes or structure.sign"
    result = project.pytest('"solver.py", skip=["structure.sign", "rate"], seed=5', "-k", selected, *flags)
    result.assert_outcomes(passed=1, failed=1, skipped=2, warnings=0)
    replay = f"replay: cd {project.folder} && spde-check verify solver.py --python *--seed 5 --only noise.scale"
    result.stdout.fnmatch_lines(["*_ test_solver?noise.scale? _*", "refuted: *", "counterexample: *", replay])
    result.stdout.fnmatch_lines_random(["*limit.axes: An interval has one axis.", "*structure.sign: Left out by skip."])
    [run] = project.runs()
    assert "--only=limit.axes,structure.initial,noise.scale " in run


def test_a_warning_is_shown_once_by_several_workers(project):
    starter = Path(__file__).parents[1] / "project/fixtures/release-7597abd/python/solver.py"
    shutil.copy(starter, project.folder / "server.py")
    project.edit("server.py", '"protocol": 1', '"protocol": 2, "drfits": "any"')
    options = 'only="structure.initial,structure.sign", drift="-a*u^3", set={"a": 2}'
    result = project.pytest(f'exec="{sys.executable} server.py", {options}', "-n", "2")
    result.assert_outcomes(passed=2, warnings=1)
    result.stdout.fnmatch_lines(["*test_model.py*SolverWarning: *drfits*"])


def test_a_solver_that_cannot_be_run_fails_once_with_the_cause(project):
    project.edit("lab.py", "u = np.array(u0, float)", "raise OSError('The licence ' + 'has run out')")
    result = project.pytest('"solver.py", only=["noise.scale", "noise.variance", "noise.points"]', "-n", "2")
    result.assert_outcomes(failed=1, skipped=2)
    assert result.stdout.str().count("The licence has run out") == 1


def test_an_expected_failure_does_not_hide_that_the_solver_is_missing(project):
    hook = "def pytest_collection_modifyitems(items):\n    items[0].add_marker('xfail')\n"
    (project.folder / "conftest.py").write_text(hook)
    result = project.pytest('"missing.py", only="noise.scale,noise.variance"')
    result.assert_outcomes(xfailed=1, failed=1)
    result.stdout.fnmatch_lines(["*missing.py*"])


def test_the_suite_fails_if_no_check_applies(project):
    result = project.pytest('"solver.py", only=["limit.axes", "scheme.energy"]')
    result.assert_outcomes(failed=1, skipped=1)
    result.stdout.fnmatch_lines(["No check ran: *", "limit.axes: An interval has one axis."])


def test_an_inconclusive_check_fails(project):
    result = project.pytest('"solver.py", only="noise.gaussian", budget=0.1, alpha=1e-9')
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["inconclusive: *", "replay: *--budget 0.1 --only noise.gaussian"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [('"solver.py", only="nosie"', 'There is no check "nosie" here. Choose from: *'), ("", "Name one solver, *")],
)
def test_a_bad_option_is_an_error_without_a_traceback(project, arguments, message):
    result = project.pytest(arguments)
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["*ERROR collecting*", message], consecutive=True)
