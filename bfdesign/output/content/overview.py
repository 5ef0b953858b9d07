"""What `compare` and `sweep` print: many designs in one table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...blocks import Block, Items, Paragraph, Table
from ...result import Result, Row
from ...spec.models import BayesFactorSpec, Spec
from ...wording import figure
from . import phrases, tables

_SHORT = {"type1": "Type-I", "power": "Power", "pet_h0": "Stop H0", "en_h0": "E[N] H0", "en_h1": "E[N] H1"}
_MOST_ROWS = 200
_MOST_REASONS = 5


def _looks(row: Row) -> str:
    looks = row.get("looks") or []
    return (
        f"{looks[0]}…{looks[-1]} ({len(looks)})" if len(looks) > 3 else ", ".join(map(str, looks)) or "none"
    )


def comparison(results: Mapping[str, Result], found: dict[str, Any]) -> Iterator[Block]:
    designs = found["designs"]
    bayesian = [row for row in designs if isinstance(results[row["spec"]].spec, BayesFactorSpec)]
    rows = []
    for heading, prefix, shown in (
        ("At fixed true rates", "freq_", designs),
        ("Averaged over the design priors", "", bayesian),
    ):
        rows += [[heading]] if shown else []
        for row in shown:
            label = row["spec"] + (" *" if row["status"] != "feasible" else "")
            rows.append([label, _looks(row), *(figure(name, row[prefix + name]) for name in _SHORT)])
    yield Table("", ["", "Looks", *_SHORT.values()], rows, left=(0, 1))
    yield Paragraph(
        "At fixed rates, Type-I is the worst in H0. Stop is the probability of stopping early, and E[N] "
        "the expected size. "
        "Many looks are shown as first…last (number)."
    )
    if failed := [f"* {row['spec']}: {row['reason']}" for row in designs if row["reason"]]:
        yield Paragraph("\n".join(failed))


def swept_figures(spec: Spec, found: dict[str, Any]) -> list[str]:
    """The figures that a sweep is about: frequentist ones where those are planned for or varied."""
    rows, listed = found["rows"], spec.targets.listed
    at_points = not isinstance(spec, BayesFactorSpec)
    of_rates = ("hypotheses.rates", "hypotheses.p1", "targets.freq_power")
    names = [] if at_points else ["power"]
    if at_points or "freq_power" in listed or any(key.startswith(of_rates) for key in found["keys"]):
        names.append("freq_power")
    names.append("freq_type1" if at_points or "freq_type1" in listed else "type1")
    names += ["ce_h0"] if "ce_h0" in listed and len(names) < 3 else []
    if any(len(row.get("looks") or ()) > 1 for row in rows):
        names.append("freq_en_h0" if at_points or spec.search.objective == "freq_en_h0" else "en_h0")
    return [name for name in names if any(row.get(name) is not None for row in rows)]


def shown_value(key: str, value: Any) -> str:
    return value if isinstance(value, str) else tables.parameter(key, value)


def short_keys(keys: Sequence[str]) -> list[str]:
    return [".".join(key.split(".")[-2:]).removeprefix("hypotheses.").removeprefix("search.") for key in keys]


def sweep(spec: Spec, found: dict[str, Any]) -> Iterator[Block]:
    rows, keys, names = found["rows"], found["keys"], swept_figures(spec, found)
    held = found["mode"] == "hold"
    failed = [row for row in rows if row["status"] != "feasible"]
    if held:
        looks = next(row["looks"] for row in rows if row.get("looks"))
        start = f"The design with looks at {phrases.schedule(looks)} patients is held."
    else:
        start = "The design is calibrated anew at each point."
    yield Paragraph(f"{start} The targets are met at {len(rows) - len(failed)} of {len(rows)} points.")

    def line(row: Row) -> list[str]:
        verdict = {"feasible": "met", "invalid": "invalid"}.get(row["status"], "MISSED")
        figures = (figure(name, row.get(name)) for name in names)
        return [
            *(shown_value(key, row[key]) for key in keys),
            *([_looks(row)] if not held else []),
            *figures,
            verdict,
        ]

    header = [*short_keys(keys), *(["looks"] if not held else []), *names, "targets"]
    caption = f"The first {_MOST_ROWS} points; sweep.csv has them all." if len(rows) > _MOST_ROWS else ""
    yield Table(
        caption,
        header,
        list(map(line, rows[:_MOST_ROWS])),
        left=(*range(len(keys) + (not held)), len(header) - 1),
    )
    if not held and failed:
        where = (", ".join(shown_value(key, row[key]) for key in keys) for row in failed[:_MOST_REASONS])
        reasons = [f"At {place}: {row['reason']}" for place, row in zip(where, failed, strict=False)]
        if len(failed) > _MOST_REASONS:
            reasons.append(f"sweep.csv has the reasons for all {len(failed)} points.")
        yield Items(reasons)
