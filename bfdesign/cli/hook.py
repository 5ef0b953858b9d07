"""The hidden command behind the pre-commit hook `bfdesign-check`.

pre-commit names only the files of a commit, and a changed spec outdates a result that is not among them. So
this command compares every result in the repository with its spec, and recomputes those that are named.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from ..common.blocks import Block, Paragraph
from ..common.wording import listed, printable
from ..errors import InputError
from .answer import Answer
from .check import check
from .options import argument

if TYPE_CHECKING:
    from ..spec.models import Spec


def _paired(arguments: Sequence[str]) -> dict[Path, Path | None]:
    """Each named result with the --spec that follows it, if any.

    pre-commit appends the files of a commit to the hook's args, so those have none. If the args name no
    result, their spec is for all.
    """
    specs: dict[Path, Path | None] = {}
    waiting: list[Path] = []
    for_all = None
    words = iter(
        part for each in arguments for part in (each.split("=", 1) if each[:7] == "--spec=" else [each])
    )
    for word in words:
        if word == "--spec":
            if not (spec := next(words, None)):
                raise InputError("--spec: has no value. Give the spec's path after it.")
            for_all = for_all if waiting else Path(spec)
            specs, waiting = specs | dict.fromkeys(waiting, Path(spec)), []
        elif word.startswith("--"):
            raise InputError(printable(f"{word}: the hook takes only results, --spec and --json."))
        else:
            waiting.append(Path(word))
    return specs | {result: for_all for result in waiting if result not in specs}


def check_hook(
    arguments: Annotated[
        list[str] | None, argument("[RESULT [--spec SPEC]]...", "The results to recompute, and their specs.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = False,
) -> Answer:
    """Check that each result in this git repository still matches its spec.

    It accepts the flags of check, so that they can be given in the hook's args.
    """
    from ..loading import repository

    files = repository.tracked_files()
    named = _paired(arguments or [])
    foreign = [path for path in named if repository.is_of_another_program(path)]
    results = [
        path for path in dict.fromkeys([*named, *filter(repository.is_result, files)]) if path not in foreign
    ]
    specs = list(filter(repository.is_spec, files)) if results else []
    answers = [
        Answer(None, [Paragraph(f"{path}: skipped, since bfdesign did not write it.")]) for path in foreign
    ]
    for result in results:
        possible = [spec] if (spec := named.get(result)) else repository.possible_specs(result, specs)
        answers.append(_answer(result, possible, result in named))
    holds = all(answer.holds for answer in answers)
    checked = [cast(dict[str, Any], answer.data) for answer in answers if answer.data]
    entries = [entry for data in checked for entry in data["results"]]
    data = next(iter(checked), {}) | {"holds": holds, "results": entries}
    return Answer(data, [block for answer in answers for block in answer.blocks], holds)


def _answer(result: Path, specs: Sequence[Path], recompute: bool) -> Answer:
    from ..loading.result import load_result

    if not specs:
        note = Paragraph(f"{result}: the repository has no spec to compare it with.")
        return _after(note, check([str(result)])) if recompute else Answer(None, [note])
    own = _same_as(load_result(result).spec, specs)
    if own and not recompute:
        return Answer(None, [Paragraph(f"{result}: belongs to {listed(own)}.")])
    if own or len(specs) == 1:
        spec = (own or specs)[0]
        answer = _after(Paragraph(f"{result}: compared with {spec}."), check([str(result)], str(spec)))
        return answer if own else answer._replace(blocks=[*answer.blocks, _remedy(result, str(spec))])
    difference = {"key": "spec", "archived": load_result(result).spec.to_dict(), "now": None}
    data = {"results": [{"result": str(result), "holds": False, "differences": [difference]}]}
    note = Paragraph(f"{result}: DIFFERS from each of {listed(specs)}.")
    return Answer(data, [note, _remedy(result, "SPEC")], holds=False)


def _same_as(archived: "Spec", specs: Sequence[Path]) -> list[Path]:
    """The specs equal to the archived one. An invalid spec is an error only if no other spec matches."""
    from ..loading.spec import load_spec

    same, errors = [], []
    for path in specs:
        try:
            stored, current = load_spec(path).data_beside(archived)
            if stored == current:
                same.append(path)
        except InputError as error:
            errors.append(str(error))
    if errors and not same:
        raise InputError("\n".join(errors))
    return same


def _after(block: Block, answer: Answer) -> Answer:
    return answer._replace(blocks=[block, *answer.blocks])


def _remedy(result: Path, spec: str) -> Paragraph:
    return Paragraph(
        f"If the spec changed on purpose, run bfdesign calibrate {spec} --out {result.parent} and commit "
        "the new result. If this result is of another or an earlier design, commit its own spec beside it."
    )
