"""Fixtures: the command run in a scratch folder, and seeded Hypothesis settings."""

import gc
import io
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest
import typer.main
import yaml
from hypothesis import HealthCheck, settings

from bfdesign.cli import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Typer builds every command anew for each run, which would take an eighth of the tests' time.
typer.main.get_command = cache(typer.main.get_command)
# As in the command itself: the long-lived objects of the imports make each collection slow.
gc.set_threshold(100_000)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        """Standard output with its wrapping undone."""
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run bfdesign. A dict among the arguments is written to trial.yaml."""

    def call(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        for spec in (each for each in arguments if isinstance(each, dict)):
            Path("trial.yaml").write_text(yaml.safe_dump(spec))
        code = run(["trial.yaml" if isinstance(each, dict) else str(each) for each in arguments])
        return Outcome(code, *capsys.readouterr())

    return call
