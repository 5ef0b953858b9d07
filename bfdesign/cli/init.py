"""The command `init`."""

from pathlib import Path
from typing import Annotated

from ..designs.registry import DEFAULT_DESIGN, DESIGNS, design_named, family_of, model_of
from ..errors import InputError
from ..wording import listed, printable
from .options import argument, flag
from .streams import print_for_reading_back

_DESIGNS = listed(
    [f"{DEFAULT_DESIGN} (default)", *(each for each in DESIGNS if each != DEFAULT_DESIGN)], "or"
)
_OPENING = """\
# Edit the values, then run bfdesign calibrate on this file.
# bfdesign validate --show lists every other key with its default.
name: My trial
"""


def init(
    design: Annotated[str, argument("[DESIGN]", f"{_DESIGNS}.")] = DEFAULT_DESIGN,
    out: Annotated[
        Path,
        flag("DIR|FILE", "A folder for DESIGN.yaml (default: here), a .yaml file, or - to print.", "--out"),
    ] = Path(),
) -> None:
    """Write a short commented spec to start from."""
    from ..output.render.files import create
    from ..output.render.terminal import say
    from ..spec.values.scalars import flag_value

    if design.lower().endswith((".yaml", ".yml")):
        raise InputError(
            printable(f"DESIGN: {design} is a file name. Write bfdesign init DESIGN --out {design}.")
        )
    design = flag_value("DESIGN", design_named, design)
    text = f"{_OPENING}design: {design}\n\n{family_of(design).example(model_of(design))}"
    if str(out) == "-":
        print_for_reading_back(text)
        return
    path = out if out.suffix.lower() in (".yaml", ".yml") else out / f"{design}.yaml"
    create(path, text.encode())
    say(printable(f"Wrote {path}. Edit it, then run: bfdesign calibrate {path}"))
