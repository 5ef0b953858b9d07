"""The command `init`."""

from pathlib import Path
from typing import Annotated

from ..errors import InputError
from ..wording import printable
from .options import argument, flag

_DESIGNS = (
    "two-arm-two-stage (default), two-arm-one-stage, two-arm-sequential, single-arm-one-stage, "
    "single-arm-two-stage, single-arm-sequential, predictive, simon, bop2 or optimal-boundary."
)


def init(
    design: Annotated[str, argument("[DESIGN]", _DESIGNS)] = "two-arm-two-stage",
    out: Annotated[
        Path,
        flag("DIR|FILE", "A folder for DESIGN.yaml (default: here), a .yaml file, or - to print.", "--out"),
    ] = Path(),
) -> None:
    """Write a short commented spec to start from."""
    from ..output.render.files import create
    from ..output.render.markup import render
    from ..output.render.terminal import say
    from ..spec.models import read_design
    from ..spec.values.scalars import flag_value

    if design.lower().endswith((".yaml", ".yml")):
        raise InputError(
            printable(f"DESIGN: {design} is a file name. Write bfdesign init DESIGN --out {design}.")
        )
    design = flag_value("DESIGN", read_design, design)
    text = render("spec.yaml.j2", design=design)
    if str(out) == "-":
        print(text, end="")
        return
    path = out if out.suffix.lower() in (".yaml", ".yml") else out / f"{design}.yaml"
    create(path, text.encode())
    say(printable(f"Wrote {path}. Edit it, then run: bfdesign calibrate {path}"))
