"""Tables as CSV that a spreadsheet shows and never runs."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping

from ...common.strict_json import rounded
from ...options import registry as options
from ...result.looks import CONCLUSIONS
from ...result.model import Result, figures_of, profiles_of


def _cell(value: object) -> object:
    if isinstance(value, list):
        value = " ".join(map(str, value))
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")) else value


def as_csv(rows: Iterable[Mapping[str, object]]) -> bytes:
    """A column that is empty in every row is left out."""
    filled = [{key: _cell(value) for key, value in rounded(row).items()} for row in rows]
    used = {key for row in filled for key, value in row.items() if value is not None}
    columns = [
        key
        for key in dict.fromkeys(key for row in sorted(filled, key=len, reverse=True) for key in row)
        if key in used
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(filled)
    # Excel takes a file for UTF-8 only if it is marked.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig", "backslashreplace")


def search_rows(result: Result) -> Iterator[Mapping[str, object]]:
    """The search table. A design that was given is its only row."""
    for profile in profiles_of(result):
        for row in profile.rows:
            yield {"search": profile.name, **row, "chosen": row[profile.axis] == profile.chosen}
    if not profiles_of(result) and result.characteristics:
        yield {"search": "given", "total": result.looks[-1].total, **figures_of(result), "chosen": True}


def decision_rows(result: Result) -> Iterator[Mapping[str, object]]:
    """One row for each range of counts that ends the trial."""
    for look in result.looks if result.spec.has_response_rule else ():
        sizes = {"total": look.total, "control": look.control, "treatment": look.treatment}
        for conclusion in CONCLUSIONS:
            for count, ranges in enumerate(look.rows(conclusion)):
                decision = conclusion if result.spec.has_test else "eligible"
                control = {"control_count": count if look.control else None, "decision": decision}
                yield from (
                    sizes | control | {"count_from": first, "count_to": last} for first, last in ranges
                )
    for option in options.words(result.spec):
        yield from option.decision_rows(result)
