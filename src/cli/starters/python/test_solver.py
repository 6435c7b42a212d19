"""Run with: python3 -m unittest (or pytest)"""

import os
import pathlib
import shlex
import shutil
import subprocess
import sys
import unittest


class SolverTest(unittest.TestCase):
    def test_passes_spde_check(self):
        quoted = subprocess.list2cmdline if os.name == "nt" else shlex.join
        npx = shutil.which("npx") or "npx"  # On Windows it is npx.cmd.
        # To catch changes too, record a baseline with --golden baseline --update, and add "--golden", "baseline".
        command = [npx, "--no-install", "spde-check", "verify", "--exec", quoted([sys.executable, "solver.py"])]
        run = subprocess.run(command, cwd=pathlib.Path(__file__).parent, capture_output=True, encoding="utf8")
        self.assertEqual(run.returncode, 0, "\n" + run.stdout + run.stderr)
