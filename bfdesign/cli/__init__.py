"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import gc
import glob
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial, wraps
from typing import Annotated

import typer

from ..common.wording import printable
from ..errors import InputError
from ..version import VERSION
from . import interrupts
from .analyze import analyze
from .answer import Answer, Missed
from .calibrate import calibrate
from .check import check
from .compare import compare
from .hook import check_hook
from .init import init
from .power import power
from .prior import prior
from .qualify import qualify
from .report import report
from .schema import schema
from .simulate import simulate
from .streams import complain, guarded_streams
from .suggest import suggest
from .sweep import sweep
from .validate import validate

_LARGE_BLOCK = 30 * 2**20

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 80},
    epilog="Exit codes: 0 success; 1 a target is missed or a check finds a difference; 2 any other failure.",
)


def _with_wildcards_expanded(arguments: Iterable[str]) -> list[str]:
    """The shells of Windows leave ~, * and ? to the program. Brackets are ordinary in file names there."""
    found = []
    for argument in map(os.path.expanduser, arguments):
        has_wildcard = "*" in argument or "?" in argument
        pattern = argument.replace("[", "[[]")
        # Path.glob takes no absolute pattern.
        matches = sorted(glob.glob(pattern, recursive=True)) if has_wildcard else []  # noqa: PTH207
        found += matches or [argument]
    return found


def _delivered(command: Callable[..., Answer]) -> Callable[..., None]:
    """Wrap a command so that the answer it returns is written to files and printed."""

    @wraps(command)
    def give(**values: object) -> None:
        from .deliver import deliver

        deliver(partial(command, **values), bool(values["as_json"]))

    return give


app.command()(_delivered(suggest))
app.command()(init)
app.command()(validate)
for _command in (calibrate, power, compare, sweep, report, check, simulate, analyze, prior, qualify):
    app.command()(_delivered(_command))
app.command()(schema)
# The hook reads --spec itself, since its place among the arguments matters.
app.command(hidden=True, context_settings={"ignore_unknown_options": True})(_delivered(check_hook))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"bfdesign {VERSION}")
        raise typer.Exit


@app.callback()
def _bfdesign(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Design phase II trials with a binary endpoint and exact error rates.

    Start with bfdesign suggest, or choose a design from bfdesign init --list. Edit the spec that either
    writes, and run bfdesign calibrate on it.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command within another program, and return its exit code."""
    with interrupts.handlers_restored():
        return _run(arguments)


def _run(arguments: Sequence[str] | None) -> int:
    if arguments is None:  # Typer's own expansion would take plan[1].yaml for plan1.yaml.
        arguments = _with_wildcards_expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    try:
        with guarded_streams():
            app(arguments, prog_name="bfdesign")
    except Missed:
        return 1
    except SystemExit as stop:
        return 2 if stop.code == 1 else int(stop.code or 0)
    except KeyboardInterrupt:
        return 130
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("This design needs more memory than is free. Give smaller sizes or fewer looks.")
    except Exception as error:
        if os.environ.get("BFDESIGN_TRACEBACK"):
            sys.__excepthook__(type(error), error, error.__traceback__)
        cause = printable(f"{type(error).__name__}: {error}")[:300]
        complain(f"bfdesign failed ({cause}). Please report it; BFDESIGN_TRACEBACK=1 shows where.")
    return 2


def main() -> None:
    interrupts.clean_up_on_any_ending()
    # Plots need no backend, and matplotlib refuses to load with the one that a notebook's kernel exports.
    os.environ.pop("MPLBACKEND", None)
    # Waking a pool of threads costs more than it saves on matrices of this size.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Once it has freed a block this large, glibc reuses memory for arrays rather than mapping it afresh.
    bytes(_LARGE_BLOCK)
    # Imports make many objects and no garbage, and at the exit nothing needs collecting.
    gc.set_threshold(400_000)
    code = _run(None)
    gc.freeze()
    sys.exit(code)
