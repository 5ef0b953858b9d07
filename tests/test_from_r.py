"""The manual's example of calling bfdesign from R."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest
from support import ROOT


def test_r_gets_simon_s_design_and_its_decision(monkeypatch):
    """Simon (1989), table 1: for 0.2 against 0.4 with both errors 0.1, the design is 3/17, 10/37."""
    probe = ["Rscript", "-e", "library(jsonlite)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True, check=False).returncode:
        pytest.skip("needs R and jsonlite")
    (example,) = re.findall(r"```r\n(.*?)```", (ROOT / "docs/from-r.md").read_text("utf-8"), re.DOTALL)
    Path("example.R").write_text(example, "utf-8")
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    done = subprocess.run(["Rscript", "example.R"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    sizes, power, decision = (line.removeprefix("[1] ") for line in done.stdout.splitlines())
    assert (sizes, round(float(power), 3), decision) == ("17 37", 0.903, '"efficacy"')
