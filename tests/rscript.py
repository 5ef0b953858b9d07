"""Running R, for the tests that need it."""

import os
import shutil
import subprocess

import pytest

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed.")
# R starts in half the time with no compiler and only the packages that the script uses.
QUICK_START = {"R_ENABLE_JIT": "0", "R_DEFAULT_PACKAGES": "stats,utils"}


def rscript(*arguments, environment=QUICK_START):
    command = ["Rscript", "--vanilla", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, env=os.environ | environment)
