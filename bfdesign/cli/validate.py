"""The command `validate`."""

import sys
from typing import Annotated

import typer

from ..errors import InputError
from .options import Json, argument
from .streams import print_for_reading_back


def validate(
    paths: Annotated[list[str], argument("SPEC...", "Specs, or - for standard input.")],
    show: Annotated[
        bool, typer.Option("--show", help="Print each spec with its defaults filled in.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Check specs without calibrating them."""
    from ..common.strict_json import dumps
    from ..loading.spec import load_spec
    from ..output.render.terminal import say, warn
    from ..output.words.phrases import spec_yaml

    specs, errors = [], []
    for path in paths:
        try:
            specs.append(load_spec(path))
        except InputError as error:
            errors.append(str(error))
    for index, spec in enumerate(specs):
        warn(f"{spec.source.name}: {caution}" for caution in spec.cautions())
        if not as_json:
            line = f"{spec.source.name}: a valid {spec.design} spec"
            if show:
                print_for_reading_back(("---\n" if index else "") + f"# {line}\n{spec_yaml(spec)}")
            else:
                say(line)
    if errors:
        raise InputError("\n".join(errors))
    if as_json:
        filled = [spec.to_dict() for spec in specs]
        sys.stdout.write(dumps(filled if len(filled) > 1 else filled[0]))
