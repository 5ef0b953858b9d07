"""What `simulate` prints."""

from collections.abc import Iterator

from ...blocks import Block, Paragraph, Table
from ...result import Result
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
    rows = []
    for heading, labels in tables.figure_groups(result):
        rows.append([heading])
        for name in filter(figures.__contains__, labels):
            each, places = figures[name], 3 if is_size(name) else 5
            values = (f"{value:.{places}f}" for value in (each.exact, each.estimate, each.standard_error))
            rows.append([labels[name], *values, "agrees" if each.agrees else "DIFFERS"])
    yield Table("", ["", "Exact", "Simulated", "MC error", ""], rows, left=(0, 4))
