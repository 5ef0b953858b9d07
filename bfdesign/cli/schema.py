"""The command `schema`."""

import sys
from typing import Annotated

import typer


def schema(as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True) -> None:
    """Print the JSON Schema of a spec, for editors."""
    from ..common.strict_json import dumps
    from ..loading.schema import json_schema

    sys.stdout.write(dumps(json_schema()))
