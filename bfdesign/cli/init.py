"""The command `init`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..common.wording import printable
from ..designs.registry import CATALOGUE, DEFAULT_DESIGN, DESIGNS, design_named, family_of, model_of
from ..errors import InputError
from . import interrupts
from .options import flag
from .streams import print_for_reading_back

_OPENING = """\
# Edit the values, then run bfdesign calibrate on this file.
# bfdesign validate --show lists every other key with its default.
name: My trial
"""


_TOXICITY = """
# toxicity:                 # optional: a rule that stops for excess toxicity
#   acceptable: 0.2         # the toxicity rate that is still acceptable
#   unacceptable: 0.4
#   false_stop: 0.1         # maximum P(stop) at the acceptable rate
#   looks: {first: 1, every: 1}
"""
_TIMELINE = """
# timeline:                 # optional: how long the trial takes
#   accrual: 2              # patients a month
#   follow_up: 4            # months to a patient's outcome
"""
_ANALYSIS = """
# analysis:                 # optional: the protocol states it, and bfdesign analyze obeys it
#   not_evaluable: failure  # or exclude, and the next patient takes the place
#   overrun: adapt          # all patients decide if there are more than planned; or planned
# data:                     # optional: how the patient list is read; bfdesign analyze offers this section
#   columns: {patient: USUBJID, order: TRTSDT, outcome: AVALC}
"""


def _catalogue() -> str:
    width = max(map(len, DESIGNS))
    groups = (
        "\n".join([question, *(f"  {design:{width}}  {purpose}" for design, (_, purpose) in group.items())])
        for question, group in CATALOGUE.items()
    )
    return "\n\n".join([*groups, "For a spec to start from, run: bfdesign init DESIGN"])


def init(
    design: Annotated[
        str,
        typer.Argument(
            metavar="[DESIGN]",
            help=f"One of those that --list gives. Default {DEFAULT_DESIGN}.",
            show_default=False,
            autocompletion=lambda: list(DESIGNS),
        ),
    ] = DEFAULT_DESIGN,
    out: Annotated[
        Path,
        flag("DIR|FILE", "A folder for DESIGN.yaml (default: here), a .yaml file, or - to print.", "--out"),
    ] = Path(),
    list_designs: Annotated[
        bool, typer.Option("--list", help="List the designs by the question that they answer.")
    ] = False,
) -> None:
    """Write a short commented spec to start from."""
    from ..output.render.files import created
    from ..output.render.terminal import say
    from ..spec.values.scalars import flag_value

    if list_designs:
        say(_catalogue())
        return
    if design.lower().endswith((".yaml", ".yml")):
        raise InputError(
            printable(f"DESIGN: {design} is a file name. Write bfdesign init DESIGN --out {design}.")
        )
    design = flag_value("DESIGN", design_named, design)
    model = model_of(design)
    text = f"{_OPENING}design: {design}\n\n{family_of(design).example(model)}"
    if "toxicity" in model.requested() and "toxicity" not in model.required_sections:
        text += _TOXICITY
    text += _TIMELINE + _ANALYSIS
    if str(out) == "-":
        print_for_reading_back(text)
        return
    path = out if out.suffix.lower() in (".yaml", ".yml") else out / f"{design}.yaml"
    with created(path, text.encode()):
        say(printable(f"Wrote {path}. Edit it, then run: bfdesign calibrate {path}"))
        sys.stdout.flush()
        interrupts.ignore_from_now()
