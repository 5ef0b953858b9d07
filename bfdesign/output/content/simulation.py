"""What `simulate` prints."""

from collections.abc import Iterator

from ...blocks import Block, Paragraph, Table
from ...result import Result
from ...simulation.toxicity import ENDINGS
from ...simulation.trials import Simulation
from ...wording import counted, is_size, listed
from . import tables


def simulation(result: Result, found: Simulation) -> Iterator[Block]:
    figures = found.figures
    off = [name for name, each in figures.items() if not each.agrees]
    verdict = f"DISAGREES with the exact {listed(off)}" if off else "agrees with every exact figure"
    yield Paragraph(
        f"The simulation {verdict}. It ran {counted(found.trials, 'trial')} per scenario with seed "
        f"{found.seed}, and decided each look from {found.decided_by}."
    )
    rows, groups = [], list(tables.figure_groups(result))
    for name, label in (
        (("false_stop", "acceptable"), ("true_stop", "unacceptable")) if result.spec.counts_toxicity else ()
    ):
        groups[-1][1][name] = f"Toxicity stop, {label} rate"
    for scenario in (result.toxicity and result.toxicity.scenarios) or ():
        endings = {name: result.spec.term(name).capitalize() for name in ENDINGS} | {"en": "Expected size"}
        heading = f"Both rules, under {scenario[:2].upper()} at the {scenario[3:]} rate"
        groups.append((heading, {f"{scenario}.{name}": label for name, label in endings.items()}))
    for heading, labels in groups:
        rows += [[heading]] if figures.keys() & labels.keys() else []
        for name in filter(figures.__contains__, labels):
            each, places = figures[name], 3 if is_size(name) or name.endswith(".en") else 5
            values = (f"{value:.{places}f}" for value in (each.exact, each.estimate, each.standard_error))
            rows.append([labels[name], *values, "agrees" if each.agrees else "DIFFERS"])
    yield Table("", ["", "Exact", "Simulated", "MC error", ""], rows, left=(0, 4))
