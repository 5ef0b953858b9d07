"""The commands about specs: init, validate and schema."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..wording import encodable, printable
from .options import Json, argument, flag

_DESIGNS = (
    "two-arm-two-stage (default), two-arm-one-stage, two-arm-sequential, single-arm-one-stage, "
    "single-arm-two-stage, single-arm-sequential, predictive, simon, bop2 or optimal-boundary."
)


def _say(text: str) -> None:
    print(encodable(text, sys.stdout.encoding or "ascii"))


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
    _say(printable(f"Wrote {path}. Edit it, then run: bfdesign calibrate {path}"))


def validate(
    paths: Annotated[list[str], argument("SPEC...", "Specs, or - for standard input.")],
    show: Annotated[
        bool, typer.Option("--show", help="Print each spec with its defaults filled in.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Check specs without calibrating them."""
    from ..output.content.phrases import spec_yaml
    from ..output.render.terminal import warn
    from ..spec.cautions import cautions
    from ..spec.load import load_spec
    from ..strict_json import dumps

    specs, errors = [], []
    for path in paths:
        try:
            specs.append(load_spec(path))
        except InputError as error:
            errors.append(str(error))
    for index, spec in enumerate(specs):
        warn(f"{spec.source.name}: {caution}" for caution in cautions(spec))
        if not as_json:
            line = f"{spec.source.name}: a valid {spec.design} spec"
            _say(("---\n" if index else "") + f"# {line}\n{spec_yaml(spec).rstrip()}" if show else line)
    if errors:
        raise InputError("\n".join(errors))
    if as_json:
        filled = [spec.to_dict() for spec in specs]
        sys.stdout.write(dumps(filled if len(filled) > 1 else filled[0]))


def schema(as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True) -> None:
    """Print the JSON Schema of a spec, for editors."""
    from ..spec.schema import json_schema
    from ..strict_json import dumps

    sys.stdout.write(dumps(json_schema()))
